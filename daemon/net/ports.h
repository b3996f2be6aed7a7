/* The three sockets that the daemon listens on, and the check of their peers' keys. */
#ifndef SL_DAEMON_NET_PORTS_H
#define SL_DAEMON_NET_PORTS_H

#include "daemon/config/endpoint.h"
#include "daemon/net/socket.h"
#include "daemon/net/subscribers.h"

/* systemd passed a socket that the settings do not allow. */
#define SL_PORT_REFUSED (-ENOPROTOOPT)

/* Starts out zeroed. */
typedef struct {
    sl_auth_t auth;
    sl_watched_t sockets[SL_PORTS];
    sl_connections_t connections[SL_PORTS];
    char endpoints[SL_PORTS][SL_MAX_ENDPOINT]; /* with any wildcard port resolved */
    sl_subscribers_t subscribers;
    int64_t failed_handshakes;
} sl_ports_t;

/* Binds each, or takes it from systemd. Returns 0, or a negative errno after logging it. Close them either
 * way. */
int sl_ports_open(sl_ports_t *self, const sl_config_t *config);
void sl_ports_close(sl_ports_t *self);

/* Activates new keys, on live connections too. The old settings must still be valid. */
void sl_ports_reconfigure(sl_ports_t *self, const sl_config_t *config);

/* Answers waiting handshakes and subscriptions. */
void sl_ports_admit(sl_ports_t *self);

/* Logs the handshakes that have failed, and looks after slow peers. To be called every second or so. */
void sl_ports_tend(sl_ports_t *self);

/* Resets the writer. */
void sl_ports_publish(sl_ports_t *self, const char *topic, sl_writer_t *message);

void sl_ports_write_status(const sl_ports_t *self, sl_writer_t *out);

#endif
