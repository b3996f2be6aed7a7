/* Who gets in. This answers libzmq's question at each CURVE handshake (ZAP, RFC 27), and names the sender of
 * each message. czmq's zauth will not do: it knows no roles, and if it quits libzmq admits any key. */
#ifndef SL_DAEMON_NET_AUTH_H
#define SL_DAEMON_NET_AUTH_H

#include "daemon/config/config.h"

/* Starts out zeroed, and is opened before the first socket is bound and closed after the last. */
typedef struct {
    zsock_t *handshakes;
    bool has_curve;
    const sl_config_t *config; /* replaced by a reload */
    int64_t strangers;         /* handshakes refused for an unknown key */
} sl_auth_t;

/* Returns 0 or a negative errno. */
int sl_auth_open(sl_auth_t *self, const sl_config_t *config);
void sl_auth_close(sl_auth_t *self);

/* Answers a request that was received on `handshakes`. */
void sl_auth_answer(sl_auth_t *self, zmsg_t *request);

/* Who sent a message, by the active keys, or NULL. Without CURVE, a peer that has every role. */
const sl_peer_t *sl_auth_identify(const sl_auth_t *self, zmsg_t *message);

#endif
