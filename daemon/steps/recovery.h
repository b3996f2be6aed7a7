/* At the start: the jobs that an earlier run took and gave no plan. */
#ifndef SL_DAEMON_STEPS_RECOVERY_H
#define SL_DAEMON_STEPS_RECOVERY_H

#include "daemon/jobs/counters.h"
#include "daemon/jobs/in_progress.h"
#include "daemon/orders/orders.h"

typedef struct {
    const sl_config_t *config;
    sl_stations_t *stations;
    const sl_orders_t *orders;
    sl_in_progress_t *jobs;
    sl_counters_t *counters;
} sl_recovery_t;

/* Queues them, each with its time limit afresh. Returns 0, or a negative errno after logging it. */
int sl_recover_jobs(const sl_recovery_t *recovery, sl_store_t *store);

#endif
