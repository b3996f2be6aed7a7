/* The INI file: [daemon], whose keys are the flags, and a section for each station, key and scanner. */
#ifndef SL_DAEMON_CONFIG_CONFIG_FILE_H
#define SL_DAEMON_CONFIG_CONFIG_FILE_H

#include "daemon/config/config.h"

/* Returns 0, or a negative errno after logging the first fault with its line. */
int sl_config_read_file(sl_config_t *config, const char *path);

#endif
