/* ZeroMQ addresses. */
#ifndef SL_DAEMON_CONFIG_ENDPOINT_H
#define SL_DAEMON_CONFIG_ENDPOINT_H

#include <stdbool.h>

#define SL_MAX_ENDPOINT 256

/* Whether it is ipc://PATH or tcp://HOST:PORT. */
bool sl_endpoint_is_valid(const char *endpoint);

/* Whether it is plain from the text that no other machine is at the far end. */
bool sl_endpoint_is_local(const char *endpoint);

/* The rest take a valid endpoint. */
bool sl_endpoint_is_ipv6(const char *endpoint);

/* Why libzmq can never bind it, or connect to it; or NULL. */
const char *sl_endpoint_bind_fault(const char *endpoint);
const char *sl_endpoint_connect_fault(const char *endpoint);

/* Whether binding it needs a network interface that this machine does not have now. */
bool sl_endpoint_lacks_interface(const char *endpoint);

/* Whether both are bound at one place, so that only one can be. */
bool sl_endpoints_clash(const char *a, const char *b);

/* The same in a form that libzmq binds, which `localhost` is not. */
void sl_endpoint_for_bind(const char *endpoint, char out[SL_MAX_ENDPOINT]);

/* Returns false if connecting to it needs no look-up. */
bool sl_endpoint_host_name(const char *endpoint, char name[SL_MAX_ENDPOINT]);

/* The TCP endpoint with another host. */
void sl_endpoint_with_host(const char *endpoint, const char *host, char out[SL_MAX_ENDPOINT]);

/* Returns false if the descriptor is not a listening TCP or Unix stream socket. */
bool sl_endpoint_of_listener(int fd, char endpoint[SL_MAX_ENDPOINT]);

#endif
