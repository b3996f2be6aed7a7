/* The connections of a socket that listens, as its monitor tells them. */
#ifndef SL_DAEMON_NET_CONNECTIONS_H
#define SL_DAEMON_NET_CONNECTIONS_H

#include "daemon/net/socket.h"

/* What the socket must be watched for. */
#define SL_CONNECTION_EVENTS                                                                                 \
    (ZMQ_EVENT_ACCEPTED | ZMQ_EVENT_DISCONNECTED | ZMQ_EVENT_HANDSHAKE_FAILED_PROTOCOL |                     \
     ZMQ_EVENT_HANDSHAKE_FAILED_NO_DETAIL)

/* Starts out zeroed. */
typedef struct {
    struct sl_connection *items;
    size_t count, capacity;
    int failed_handshakes; /* for the owner to reset */
} sl_connections_t;

void sl_connections_clear(sl_connections_t *self);

/* Reads the socket's events. */
void sl_connections_update(sl_connections_t *self, sl_watched_t *socket);

/* To be called when the socket has no message left, with no update since: whatever comes by one of these
 * descriptors from now on is not from an earlier connection that had its number. */
void sl_connections_confirm(sl_connections_t *self);

/* Whether that connection is confirmed, and was still open at the last update. */
bool sl_connections_has(const sl_connections_t *self, int fd);

#endif
