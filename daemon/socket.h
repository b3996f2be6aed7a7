/* Every socket of the daemon is opened here, so that all get the options that libzmq needs to be safe. */
#ifndef SL_DAEMON_SOCKET_H
#define SL_DAEMON_SOCKET_H

#include <czmq.h>

#include "proto/writer.h"

#define SL_MAX_ENDPOINT 256

/* Returns a socket of a ZMQ_ type that never blocks, or NULL. */
zsock_t *sl_socket_new(int type);

/* Returns 0 and a bound socket, or a negative errno after logging it under the option's name. */
int sl_socket_bind(int type, const char *option, const char *endpoint, zsock_t **out);

/* Where the socket is bound, with any wildcard port resolved. */
void sl_socket_endpoint(zsock_t *self, char endpoint[SL_MAX_ENDPOINT]);

/* Publishes a message and resets its writer. One that could not be encoded is dropped. */
void sl_socket_publish(zsock_t *self, const char *topic, sl_writer_t *message);

/* The last frame: what comes before it is a topic or an envelope. */
sl_bytes_t sl_payload(zmsg_t *message);

#endif
