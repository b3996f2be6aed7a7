/* The journal's regular round. It applies retention, brings back the stations' counts, and is the write that
 * finds out when a failing disk has recovered. */
#ifndef SL_DAEMON_STEPS_HOUSEKEEPING_H
#define SL_DAEMON_STEPS_HOUSEKEEPING_H

#include "daemon/jobs/stations.h"
#include "daemon/journal/records/retention.h"
#include "daemon/storage/journal_thread.h"

/* Starts out zeroed. */
typedef struct {
    int64_t bytes_used;
    bool behind; /* the last round ran out of time */

    /* The round, which belongs to the journal while it is under way. */
    bool under_way;
    sl_entry_t entry;
    sl_stations_t *stations;
    sl_retention_t retention;
    struct {
        bool behind;
        int64_t bytes_used;
        sl_station_records_t stations;
    } found;
} sl_housekeeping_t;

/* Reads the counts and pauses directly, before the journal's thread has the store. Returns 0 or a negative
 * errno. */
int sl_housekeeping_load(sl_housekeeping_t *self, sl_store_t *store, sl_stations_t *stations);

/* Starts a round, unless one is under way. */
void sl_housekeeping_start(sl_housekeeping_t *self, sl_journal_t *journal, const sl_config_t *config);

#endif
