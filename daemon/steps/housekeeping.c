#include "daemon/steps/housekeeping.h"

#include "daemon/base/clock.h"
#include "daemon/base/log.h"
#include "daemon/journal/wall_clock.h"

/* Plans wait for the transaction that a round is part of. */
#define TIME_FOR_RETENTION (4 * SL_NS_PER_MS)
#define MS_PER_DAY 86400e3

static void survey(sl_housekeeping_t *self, sl_store_t *store)
{
    self->found.bytes_used = sl_retention_bytes_used(store);
    sl_records_read_stations(store, &self->found.stations);
}

static void apply_round(sl_entry_t *entry, sl_store_t *store)
{
    sl_housekeeping_t *self = SL_OWNER_OF(entry, sl_housekeeping_t);
    const int64_t until = sl_now() + TIME_FOR_RETENTION;
    do
        self->found.behind = sl_retention_step(&self->retention, store);
    while (self->found.behind && sl_now() < until);
    survey(self, store);
}

static void finish_round(sl_entry_t *entry, const char *fault)
{
    sl_housekeeping_t *self = SL_OWNER_OF(entry, sl_housekeeping_t);
    for (size_t i = 0; !fault && i < self->found.stations.count; i++) {
        const sl_station_record_t *record = &self->found.stations.items[i];
        sl_station_t *station = sl_stations_enrol(self->stations, record->name);
        if (station) {
            station->paused = record->paused;
            sl_station_update(station, &record->counts);
        }
    }
    if (!fault)
        self->bytes_used = self->found.bytes_used;
    self->behind = !fault && self->found.behind;
    self->under_way = false;
    free(self->found.stations.items);
    memset(&self->found, 0, sizeof self->found);
}

int sl_housekeeping_load(sl_housekeeping_t *self, sl_store_t *store, sl_stations_t *stations)
{
    self->stations = stations;
    survey(self, store);
    const sl_fault_t fault = sl_store_settle(store);
    if (fault.code)
        SL_LOG_ERROR("the journal cannot be read: %s", fault.text);
    finish_round(&self->entry, fault.code ? fault.text : NULL);
    return fault.code ? -EIO : 0;
}

void sl_housekeeping_start(sl_housekeeping_t *self, sl_journal_t *journal, const sl_config_t *config)
{
    static const sl_entry_kind_t round = {.apply = apply_round, .finish = finish_round};
    if (self->under_way)
        return;
    self->under_way = true;
    self->retention = (sl_retention_t){sl_unix_ms() - (int64_t)(config->keep_days * MS_PER_DAY),
                                       (int64_t)config->max_journal_mib << 20};
    sl_journal_submit(journal, &self->entry, &round);
}
