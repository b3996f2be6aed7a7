/* ZeroMQ addresses. */
#ifndef SL_DAEMON_ENDPOINT_H
#define SL_DAEMON_ENDPOINT_H

#include <stdbool.h>

#define SL_MAX_ENDPOINT 256

/* Whether it is ipc://PATH or tcp://HOST:PORT. */
bool sl_endpoint_is_valid(const char *endpoint);

/* Whether it is plain from the text that no other machine is at the far end. */
bool sl_endpoint_is_local(const char *endpoint);

/* Returns false if the descriptor is not a listening TCP or Unix stream socket. */
bool sl_endpoint_of_listener(int fd, char endpoint[SL_MAX_ENDPOINT]);

#endif
