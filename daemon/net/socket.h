/* Every socket of the daemon is opened here, so that all get the options that libzmq needs to be safe. */
#ifndef SL_DAEMON_NET_SOCKET_H
#define SL_DAEMON_NET_SOCKET_H

#include <czmq.h>

#include "proto/codec/writer.h"

/* A socket, and another on which libzmq reports what happens to its connections. */
typedef struct {
    zsock_t *socket;
    zsock_t *events;
} sl_watched_t;

/* Returns a socket of a ZMQ_ type that never blocks, or NULL. */
zsock_t *sl_socket_new(int type);

/* Makes such a socket, fit for the endpoint, with a mask of ZMQ_EVENT_ values. Returns false and sets errno
 * on failure. Close it either way. */
bool sl_watched_open(sl_watched_t *self, int type, const char *endpoint, int events);
void sl_watched_close(sl_watched_t *self);

/* Returns 0 if there is none. The value is the descriptor, for an event that has one. */
int sl_watched_next_event(sl_watched_t *self, int *value);

/* Publishes a message and resets its writer. One that could not be encoded is dropped. */
void sl_socket_publish(zsock_t *self, const char *topic, sl_writer_t *message);

/* The last frame: what comes before it is a topic or an envelope. */
sl_bytes_t sl_payload(zmsg_t *message);

/* The descriptor of the connection that a message came by, or -1. */
int sl_connection_of(zmsg_t *message);

/* The same as a number below SL_SOURCES, for sharing things out. */
int sl_source_of(zmsg_t *message);

#endif
