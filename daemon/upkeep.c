#include "daemon/upkeep.h"

#include "core/array.h"
#include "daemon/clock.h"
#include "daemon/log.h"
#include "daemon/records.h"

/* Plans wait for the transaction that a round is part of. */
#define TIME_FOR_RETENTION (4 * SL_NS_PER_MS)
#define MS_PER_DAY 86400e3

struct sl_station_row {
    char name[SL_MAX_STATION_NAME + 1];
    sl_station_counts_t counts;
};

static void survey(sl_upkeep_t *self, sl_store_t *store)
{
    self->found.bytes_used = sl_retention_bytes_used(store);
    sqlite3_stmt *query =
        sl_store_query(store, "SELECT name, seq, unacknowledged, dropped_unacknowledged FROM stations", NULL);
    while (sl_store_next(store, query)) {
        struct sl_station_row row = {.counts = {.seq = sqlite3_column_int64(query, 1),
                                                .unacknowledged = sqlite3_column_int64(query, 2),
                                                .dropped_unacknowledged = sqlite3_column_int64(query, 3)}};
        snprintf(row.name, sizeof row.name, "%s", sl_column_text(query, 0));
        row.counts.next_seq = sl_records_next_seq(store, row.name);
        if (!SL_APPEND(&self->found.stations, row))
            sl_store_fail(store, SQLITE_NOMEM, "out of memory");
    }
}

static void apply_round(sl_entry_t *entry, sl_store_t *store)
{
    sl_upkeep_t *self = SL_OWNER_OF(entry, sl_upkeep_t);
    const int64_t until = sl_now() + TIME_FOR_RETENTION;
    do
        self->found.behind = sl_retention_step(&self->retention, store);
    while (self->found.behind && sl_now() < until);
    survey(self, store);
}

static void update_station(sl_station_t *station, const sl_station_counts_t *counts)
{
    const bool dropping = counts->dropped_unacknowledged > station->counts.dropped_unacknowledged;
    const bool loading = station->counts.seq == 0;
    if (dropping && !loading && sl_now() >= station->quiet_until) {
        station->quiet_until = sl_now() + 60 * SL_SECOND;
        sl_log(LOG_WARNING, NULL, station->name,
               "the journal is at max-journal-mib; dropping plans that %s never acknowledged", station->name);
    }
    station->counts = *counts;
}

/* Entries finish in the order of their commits, so these counts include just what the stations have seen. */
static void finish_round(sl_entry_t *entry, const char *fault)
{
    sl_upkeep_t *self = SL_OWNER_OF(entry, sl_upkeep_t);
    for (size_t i = 0; !fault && i < self->found.stations.count; i++) {
        const struct sl_station_row *row = &self->found.stations.items[i];
        sl_station_t *station = sl_stations_enrol(self->stations, row->name);
        if (station)
            update_station(station, &row->counts);
    }
    if (!fault)
        self->bytes_used = self->found.bytes_used;
    self->behind = !fault && self->found.behind;
    self->under_way = false;
    free(self->found.stations.items);
    memset(&self->found, 0, sizeof self->found);
}

static void load_pauses(sl_stations_t *stations, sl_store_t *store)
{
    sqlite3_stmt *query = sl_store_query(store, "SELECT station FROM paused", NULL);
    while (sl_store_next(store, query)) {
        sl_station_t *station = sl_stations_enrol(stations, sl_column_text(query, 0));
        if (station)
            station->paused = true;
        else
            sl_store_fail(store, SQLITE_NOMEM, "out of memory");
    }
}

int sl_upkeep_load(sl_upkeep_t *self, sl_store_t *store, sl_stations_t *stations)
{
    self->stations = stations;
    load_pauses(stations, store);
    survey(self, store);
    const sl_fault_t fault = sl_store_settle(store);
    if (fault.code)
        SL_LOG_ERROR("the journal cannot be read: %s", fault.text);
    finish_round(&self->entry, fault.code ? fault.text : NULL);
    return fault.code ? -EIO : 0;
}

void sl_upkeep_start(sl_upkeep_t *self, sl_journal_t *journal, const sl_config_t *config)
{
    static const sl_entry_kind_t round = {.apply = apply_round, .finish = finish_round};
    if (self->under_way)
        return;
    self->under_way = true;
    self->retention = (sl_retention_t){sl_unix_ms() - (int64_t)(config->keep_days * MS_PER_DAY),
                                       (int64_t)config->max_journal_mib << 20};
    sl_journal_submit(journal, &self->entry, &round);
}
