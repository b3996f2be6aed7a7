/* Which IP version an endpoint needs. */
#ifndef SL_CLIENTS_LIB_FAMILY_H
#define SL_CLIENTS_LIB_FAMILY_H

#include <stdbool.h>

typedef enum { SL_FAMILY_UNKNOWN, SL_FAMILY_USUAL, SL_FAMILY_IPV6 } sl_family_t;

/* IPv6 is for a host with no IPv4 address. With ZMQ_IPV6, libzmq tries only the IPv6 address of a name that
 * has both, so `localhost` would miss a daemon on 127.0.0.1. A name that does not resolve is unknown. */
sl_family_t sl_family_of(const char *endpoint, bool binds);

#endif
