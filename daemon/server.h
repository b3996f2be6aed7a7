/* The socket thread: one poll loop over scanners, requests, solved jobs, signals and the heartbeat. */
#ifndef SL_DAEMON_SERVER_H
#define SL_DAEMON_SERVER_H

#include "daemon/config/config.h"

typedef struct sl_server sl_server_t;

/* Borrows the settings and a signalfd. Returns 0 and a server that the caller owns, or a negative errno. */
int sl_server_new(const sl_config_t *config, int signal_fd, sl_server_t **out);
void sl_server_destroy(sl_server_t **self);

/* Serves until a signal has come and the jobs in progress are answered. Returns 0 or a negative errno. */
int sl_server_run(sl_server_t *self);

#endif
