/* The wiring: it owns the parts that plan boards, gives each step those that it needs, and starts and stops
 * them in order. Only the server includes this. */
#ifndef SL_DAEMON_LINE_H
#define SL_DAEMON_LINE_H

#include "daemon/ops/control.h"
#include "daemon/steps/delivery.h"

typedef struct {
    /* What the steps work on. */
    sl_journal_t *journal;
    sl_pool_t *pool;
    sl_stations_t stations;
    sl_orders_t orders;
    sl_editor_t editor;
    sl_counters_t counters;
    sl_in_progress_t jobs;

    /* The steps. */
    sl_routing_t routing;
    sl_intake_t intake;
    sl_delivery_t delivery;
    sl_housekeeping_t housekeeping;
    sl_status_sources_t status;
    sl_control_t control;

    const sl_live_config_t *config;
    sl_ports_t *ports;
} sl_line_t;

/* Borrows its arguments, and takes up the jobs that the journal holds without a plan. Returns 0 and a line
 * that the caller owns, or a negative errno. */
int sl_line_new(const sl_live_config_t *config, sl_store_t *store, sl_ports_t *ports, sl_scanners_t *scanners,
                int64_t started, sl_line_t **out);
void sl_line_destroy(sl_line_t **self);

/* For settings that are about to become current. Jobs in progress keep their station and rules. Returns 0, or
 * -ENOMEM with nothing changed. */
int sl_line_reconfigure(sl_line_t *self, const sl_config_t *config);

/* Moves on whatever the pool and the journal have finished. */
void sl_line_advance(sl_line_t *self);

/* The heartbeat and the journal's housekeeping. To be called every second. */
void sl_line_tend(sl_line_t *self);

#endif
