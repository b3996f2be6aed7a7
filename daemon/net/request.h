/* A request that is owed a reply. From its arrival until the reply has left, it weighs on its connection, so
 * that a client which asks and never reads cannot fill the daemon's memory. */
#ifndef SL_DAEMON_NET_REQUEST_H
#define SL_DAEMON_NET_REQUEST_H

#include "daemon/net/socket.h"
#include "proto/codec/refusal.h"

/* Whoever holds one answers it once, with sl_request_answer or sl_request_refuse. */
typedef struct {
    zsock_t *router;
    zmsg_t *envelope;
    int source;
    size_t weight;
} sl_request_t;

/* Takes a message as a ROUTER received it. The caller gets its last frame, and owns that. */
sl_request_t sl_request_open(zsock_t *router, zmsg_t **message, zframe_t **body);

/* Adds the size that the reply may reach. Returns 0, or a negative errno and a refusal as busy. */
int sl_request_weigh(sl_request_t *self, size_t bytes, sl_refusal_t *refusal);

/* A reply that says ok, for further members to be added to. */
sl_writer_t sl_reply_start(void);

/* Sends such a reply, and resets it. */
void sl_request_answer(sl_request_t *self, sl_writer_t *reply);
void sl_request_refuse(sl_request_t *self, const sl_refusal_t *refusal);

/* Refuses as `storage`, for a fault of the journal in reading or in writing. */
void sl_request_refuse_storage(sl_request_t *self, bool was_writing, const char *fault);

/* For a request that only changes the journal: says ok, or refuses as `storage` if there is a fault. */
void sl_request_confirm_write(sl_request_t *self, const char *fault);

#endif
