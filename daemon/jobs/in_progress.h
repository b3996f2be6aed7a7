/* The jobs that have been taken in and have no stored plan yet. Intake and recovery add them and delivery
 * removes them; in between, each counts against the queue's bound and its saw's backlog. Only the socket
 * thread touches the set. */
#ifndef SL_DAEMON_JOBS_IN_PROGRESS_H
#define SL_DAEMON_JOBS_IN_PROGRESS_H

#include "daemon/base/quota.h"
#include "daemon/config/live_config.h"
#include "daemon/jobs/pool.h"

typedef struct {
    const sl_live_config_t *config;
    sl_stations_t *stations;
    sl_orders_t *orders;
    sl_pool_t *pool;
    sl_journal_t *journal; /* NULL during recovery, which comes before its thread */
    sl_quota_t quota;
    sl_serial_group_t shared_group; /* of the orders that share boards */
    int64_t backdated_to;           /* for sl_schedule_commit_margin */
    int64_t stop_by;                /* SL_NEVER until the daemon stops */
} sl_in_progress_t;

sl_load_t sl_in_progress_bound(const sl_in_progress_t *self);

/* Returns 0 if the source may add a job, or a negative errno and a refusal as busy. */
int sl_in_progress_require_room(const sl_in_progress_t *self, int source, sl_refusal_t *refusal);

/* Takes the ticket and the claim, and makes a task that is in progress until it is removed. NULL if memory is
 * short. */
sl_task_t *sl_in_progress_add(sl_in_progress_t *self, sl_ticket_t **ticket, sl_claim_t *claim,
                              sl_station_t *station, int64_t arrival, int source, size_t bytes);
void sl_in_progress_remove(sl_in_progress_t *self, sl_task_t **task);

/* Hands a task whose job is on disk to the pool. */
void sl_in_progress_queue(sl_in_progress_t *self, sl_task_t **task);

/* Leaves no room for new jobs from now on, and gives those in progress a second at most. */
void sl_in_progress_wind_down(sl_in_progress_t *self);
bool sl_in_progress_has_stopped(const sl_in_progress_t *self);

static inline bool sl_in_progress_is_stopping(const sl_in_progress_t *self)
{
    return self->stop_by != SL_NEVER;
}

#endif
