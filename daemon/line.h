/* What a job's steps share. It comes in through intake.c or recovery.c, waits and is solved in the pool, and
 * leaves through delivery.c. Only the socket thread touches the line. */
#ifndef SL_DAEMON_LINE_H
#define SL_DAEMON_LINE_H

#include "daemon/base/quota.h"
#include "daemon/jobs/pool.h"
#include "daemon/jobs/refusal_rate.h"
#include "daemon/net/ports.h"
#include "daemon/orders/orders.h"
#include "daemon/steps/housekeeping.h"

typedef enum {
    SL_COUNT_RECEIVED,
    SL_COUNT_REFUSED,
    SL_COUNT_DROPPED,
    SL_COUNT_DUPLICATES,
    SL_COUNT_RECOVERED,
    SL_COUNT_PLANNED,
    SL_COUNT_FALLBACK,
    SL_COUNT_FEASIBLE,
    SL_COUNT_OPTIMAL,
    SL_COUNT_LATE,
    SL_COUNT_CHECK_FAILURES,
    SL_COUNT_REJECTED,
    SL_COUNT_ALREADY_CUT,
    SL_COUNTERS
} sl_counter_t;

typedef struct sl_line {
    const sl_config_t *config;  /* replaced by a reload */
    const sl_config_t *startup; /* for the settings that a reload cannot change */
    sl_ports_t *ports;
    sl_journal_t *journal;
    sl_housekeeping_t housekeeping;
    sl_pool_t *pool;
    sl_stations_t stations;
    sl_orders_t orders;
    sl_quota_t quota;
    sl_refusal_rate_t refusal_rate;
    int64_t backdated_to; /* for sl_schedule_commit_margin */
    int64_t stop_by;      /* SL_NEVER until it winds down */
    int64_t counters[SL_COUNTERS];
} sl_line_t;

/* Borrows its arguments, and takes up the jobs that the journal holds without a plan. Returns 0 and a line
 * that the caller owns, or a negative errno. */
int sl_line_new(const sl_config_t *config, sl_store_t *store, sl_ports_t *ports, sl_line_t **out);
void sl_line_destroy(sl_line_t **self);

/* Jobs in progress keep their station and rules. Returns 0, or -ENOMEM with the old settings still active. */
int sl_line_reconfigure(sl_line_t *self, const sl_config_t *config);

static inline sl_load_t sl_line_bound(const sl_line_t *self)
{
    return (sl_load_t){self->config->max_queue, (int64_t)self->config->max_queue_mib << 20};
}

typedef struct {
    sl_station_t *station;
    sl_order_t *order; /* NULL for a job with pieces of its own */
} sl_route_t;

/* Takes the ticket, and makes a task that is in progress until it is released. NULL if memory is short. */
sl_task_t *sl_line_take_on(sl_line_t *self, sl_ticket_t **ticket, sl_route_t route, int64_t arrival,
                           int source, size_t bytes);
void sl_line_release(sl_line_t *self, sl_task_t **task);

/* Hands a task whose job is on disk to the pool. */
void sl_line_queue(sl_line_t *self, sl_task_t **task);

/* Moves on whatever the pool and the journal have finished. */
void sl_line_advance(sl_line_t *self);

/* The heartbeat and the journal's housekeeping. To be called every second. */
void sl_line_tend(sl_line_t *self);

/* Why jobs get no plans at present, or NULL. */
const char *sl_line_stalled_part(sl_line_t *self);

/* Refuses new jobs from now on, and gives those in progress a second at most. */
void sl_line_wind_down(sl_line_t *self);
bool sl_line_has_stopped(sl_line_t *self);

/* Adds the line's members to a status reply. */
void sl_line_write_status(sl_line_t *self, sl_writer_t *out);

#endif
