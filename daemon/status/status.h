/* The daemon's report on itself, which the `status` op sends and the supervisor sums up. It reads from every
 * part and decides nothing. */
#ifndef SL_DAEMON_STATUS_STATUS_H
#define SL_DAEMON_STATUS_STATUS_H

#include "daemon/jobs/counters.h"
#include "daemon/jobs/in_progress.h"
#include "daemon/net/ports.h"
#include "daemon/net/scanner.h"
#include "daemon/orders/orders.h"
#include "daemon/steps/housekeeping.h"

typedef struct {
    int64_t started;
    const sl_live_config_t *config;
    const sl_counters_t *counters;
    const sl_in_progress_t *jobs;
    const sl_stations_t *stations;
    const sl_orders_t *orders;
    const sl_housekeeping_t *housekeeping;
    const sl_ports_t *ports;
    sl_scanners_t *scanners;
    sl_journal_t *journal;
    sl_pool_t *pool;
} sl_status_sources_t;

/* Why jobs get no plans at present, or NULL. */
const char *sl_status_stalled_part(const sl_status_sources_t *self);

/* Adds the members of a status reply. */
void sl_status_write(const sl_status_sources_t *self, sl_writer_t *out);

#endif
