/* The inside of the public client. Nothing in this folder prints: what went wrong is left here. */
#ifndef SL_CLIENTS_LIB_CLIENT_H
#define SL_CLIENTS_LIB_CLIENT_H

#include "clients/lib/sawline.h"
#include "proto/settings/key.h"

#define SL_DEFAULT_TIMEOUT_MS 5000
#define SL_MAX_TROUBLE 768

/* What the links of one client share. It outlives them, and belongs to one thread. */
typedef struct sawline_client {
    sl_key_pair_t key; /* both keys, or neither */
    sl_key_t server_key;
    int timeout_ms;     /* of any one wait */
    int tries;          /* of a request; 0 for no limit */
    int64_t give_up_at; /* on zclock_mono, after which no request is repeated; 0 for never */

    sawline_notice_fn *notice; /* may be NULL */
    void *notice_context;
    char trouble[SL_MAX_TROUBLE]; /* why the last call failed, for a person */
} sl_client_t;

/* Puts the text in the client's trouble, and returns the error. */
SL_PRINTF(3, 4) int sl_client_fail(sl_client_t *self, int error, const char *format, ...);

#define SL_CLIENT_NO_MEMORY(self) (sl_client_fail(self, -ENOMEM, "out of memory"), -ENOMEM)

SL_PRINTF(2, 3) void sl_client_notice(const sl_client_t *self, const char *format, ...);

/* Reads an argument of the public API just as the flag of that name is read, with texts copied to the zone.
 */
int sl_client_read(sl_client_t *self, const char *name, sl_read_fn *read, const char *text,
                   msgpack_zone *zone, void *out);

#endif
