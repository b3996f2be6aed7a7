/* What the daemon tells systemd. Without NOTIFY_SOCKET, only the log hears of a stall. */
#ifndef SL_DAEMON_STATUS_SUPERVISOR_H
#define SL_DAEMON_STATUS_SUPERVISOR_H

#include "daemon/status/status.h"

typedef struct {
    int64_t period; /* between reports */
    bool has_watchdog;
    bool stalled;
    bool refusing;
    bool is_unattended;
} sl_supervisor_t;

/* Also asks for time, since checking a large journal on a slow disk can outlast systemd's usual patience. */
sl_supervisor_t sl_supervisor_start(void);

void sl_supervisor_ready(void);
void sl_supervisor_reloading(void);
void sl_supervisor_stopping(void);

/* Sends the status line, and feeds the watchdog unless the workers or the journal have stalled. */
void sl_supervisor_report(sl_supervisor_t *self, const sl_status_sources_t *status);

#endif
