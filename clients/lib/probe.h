/* A bare connection that shows whether ZeroMQ is listening at an endpoint. A daemon greets whatever connects;
 * a forwarder or a socket unit with no daemon behind it accepts, and says nothing. */
#ifndef SL_CLIENTS_LIB_PROBE_H
#define SL_CLIENTS_LIB_PROBE_H

#include <stdbool.h>

/* Returns a socket that connects once, or NULL. */
void *sl_probe_new(void *context, const char *endpoint, bool ipv6);

/* Closes the probe, which may be NULL, and returns whether it had been greeted. */
bool sl_probe_end(void **self);

#endif
