/* The settings of the running daemon. A reload replaces them, so a module keeps a pointer to this and not to
 * the settings themselves. */
#ifndef SL_DAEMON_CONFIG_LIVE_CONFIG_H
#define SL_DAEMON_CONFIG_LIVE_CONFIG_H

#include "daemon/config/config.h"

typedef struct {
    const sl_config_t *current;
    const sl_config_t *startup; /* for the settings that a reload cannot change */
    bool reload_failed;         /* the last one was refused */
} sl_live_config_t;

#endif
