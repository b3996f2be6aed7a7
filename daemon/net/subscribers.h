/* Who hears what on the publish socket under CURVE. It is then an XPUB in manual mode, where a subscription
 * takes effect only as far as it is granted here. */
#ifndef SL_DAEMON_NET_SUBSCRIBERS_H
#define SL_DAEMON_NET_SUBSCRIBERS_H

#include "daemon/net/auth.h"
#include "daemon/net/connections.h"

/* Starts out zeroed. */
typedef struct {
    struct sl_listener *items;
    size_t count, capacity;
} sl_subscribers_t;

void sl_subscribers_clear(sl_subscribers_t *self);

/* Answers every subscription that has come. Call it after each other use of the socket too, since any use can
 * take subscriptions in; and between the request and the reply of each handshake, so that the new connection
 * is confirmed before it can subscribe. */
void sl_subscribers_admit(sl_subscribers_t *self, sl_watched_t *xpub, sl_connections_t *connections,
                          const sl_auth_t *auth);

/* Cuts off each subscriber whose key has gone or changed its rights. One that still has a key comes back by
 * itself. */
void sl_subscribers_review(sl_subscribers_t *self, const sl_config_t *before, const sl_config_t *after);

#endif
