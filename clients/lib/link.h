/* A client's socket to the daemon. Nothing in this folder prints: what went wrong is left in the client. */
#ifndef SL_CLIENTS_LIB_LINK_H
#define SL_CLIENTS_LIB_LINK_H

#include "proto/key.h"
#include "proto/wire.h"

/* What the links of one client share. It outlives them, and belongs to one thread. */
typedef struct {
    sl_key_pair_t key; /* both keys, or neither */
    sl_key_t server_key;
    int timeout_ms; /* of any one wait */
    int tries;      /* of a request; 0 for no limit */

    /* Hears of what the client outlasts by itself, such as a daemon that is away. May be NULL. */
    void (*notice)(const char *text);
    char trouble[768]; /* why the last call failed, for a person */
} sl_client_t;

typedef struct sl_link sl_link_t;

/* Opens a socket of a ZMQ_ type. An XPUB binds; the others connect. The endpoint is borrowed.
 * Returns 0 and a link that the caller owns, or a negative errno. */
int sl_link_new(sl_client_t *client, int type, const char *endpoint, sl_link_t **out);
void sl_link_destroy(sl_link_t **self);

sl_client_t *sl_link_client(const sl_link_t *self);
void sl_link_subscribe(sl_link_t *self, const char *topic);

/* Each returns 0, -EAGAIN after the timeout, -EACCES if the handshake is refused, or another negative errno.
 * What is received is the last frame of a message, which lasts until the next one. The topic may be NULL. */
int sl_link_send(sl_link_t *self, sl_bytes_t message);
int sl_link_receive(sl_link_t *self, sl_bytes_t *topic, sl_bytes_t *message);

/* Puts the endpoint and the text in the client's trouble, and returns the error. */
SL_PRINTF(3, 4) int sl_link_fail(const sl_link_t *self, int error, const char *format, ...);

SL_PRINTF(2, 3) void sl_client_notice(const sl_client_t *self, const char *format, ...);

#endif
