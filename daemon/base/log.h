/* The daemon's log, with users' text escaped: structured entries under systemd, else lines on standard error.
 * Once it is started, a thread of its own writes it, and entries are dropped if that falls too far behind. */
#ifndef SL_DAEMON_BASE_LOG_H
#define SL_DAEMON_BASE_LOG_H

#include <stdbool.h>
#include <syslog.h>

#include "proto/codec/text.h"

/* Returns 0 or a negative errno. */
int sl_log_start(void);

/* Waits two seconds at most for what is still to be written. */
void sl_log_stop(void);

/* Entries for which there was no room. */
int64_t sl_log_dropped(void);

/* The job and the station that the entry is about may each be NULL. */
SL_PRINTF(4, 5) void sl_log(int priority, const char *job_id, const char *station, const char *format, ...);

#define SL_LOG_INFO(...) sl_log(LOG_INFO, NULL, NULL, __VA_ARGS__)
#define SL_LOG_WARNING(...) sl_log(LOG_WARNING, NULL, NULL, __VA_ARGS__)
#define SL_LOG_ERROR(...) sl_log(LOG_ERR, NULL, NULL, __VA_ARGS__)

/* The socket thread asks this before an entry that a peer can provoke, so that a flood drowns neither the log
 * nor the line. */
bool sl_log_has_room(void);

#endif
