/* At the start: the jobs that an earlier run took and gave no plan. */
#ifndef SL_DAEMON_STEPS_RECOVERY_H
#define SL_DAEMON_STEPS_RECOVERY_H

#include "daemon/line.h"

/* Queues them, each with its time limit afresh. Returns 0, or a negative errno after logging it. */
int sl_recover_jobs(sl_line_t *line, sl_store_t *store);

#endif
