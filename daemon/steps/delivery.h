/* A plan's way out: it is numbered, stored and given its reservation in one transaction, and only then
 * published. */
#ifndef SL_DAEMON_STEPS_DELIVERY_H
#define SL_DAEMON_STEPS_DELIVERY_H

#include "daemon/jobs/counters.h"
#include "daemon/jobs/in_progress.h"
#include "daemon/net/ports.h"

typedef struct {
    sl_pool_t *pool;
    sl_in_progress_t *jobs;
    sl_counters_t *counters;
    sl_journal_t *journal;
    sl_ports_t *ports;
} sl_delivery_t;

/* Takes the tasks that the pool has solved. A plan waits for those of its saw's earlier boards, and for as
 * long as the disk fails. */
void sl_deliver_solved(sl_delivery_t *self);

#endif
