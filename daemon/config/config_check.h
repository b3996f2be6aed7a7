/* The faults that only show once all settings are known. */
#ifndef SL_DAEMON_CONFIG_CONFIG_CHECK_H
#define SL_DAEMON_CONFIG_CONFIG_CHECK_H

#include "daemon/config/config.h"

/* Each returns 0, or -EINVAL after logging the first fault. */
int sl_config_check(const sl_config_t *config);

/* For one socket that the daemon listens on, be it configured or passed by systemd. */
int sl_config_check_port(const sl_config_t *config, sl_port_t port, const char *endpoint);

/* That the machine has the network interface which a socket names, or that all of them name. It may come
 * later, so this is no part of sl_config_check. */
int sl_config_check_interface(const sl_config_t *config, sl_port_t port);
int sl_config_check_interfaces(const sl_config_t *config);

#endif
