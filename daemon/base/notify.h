/* sd_notify waits while systemd's socket is full, so it is called from a thread of its own. That is not the
 * log's thread, or a stuck log would starve the watchdog. */
#ifndef SL_DAEMON_BASE_NOTIFY_H
#define SL_DAEMON_BASE_NOTIFY_H

#include "proto/codec/text.h"

/* Returns 0 or a negative errno. */
int sl_notify_start(void);

/* Waits a second at most for what is still to be sent. */
void sl_notify_stop(void);

SL_PRINTF(1, 2) void sl_notify(const char *format, ...);

#endif
