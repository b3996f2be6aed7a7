#include "daemon/jobs/stations.h"

#include "daemon/base/clock.h"
#include "daemon/base/log.h"
#include "daemon/base/nullable.h"

sl_station_t *sl_stations_find(sl_stations_t *self, const char *name)
{
    sl_station_t *station = SLIST_FIRST(&self->all);
    while (station && strcmp(station->name, name) != 0)
        station = SLIST_NEXT(station, link);
    return station;
}

int sl_stations_refuse_name(const char *name, sl_refusal_t *refusal)
{
    return SL_REFUSE(refusal, SL_UNKNOWN_STATION, "station", "\"%s\" is not a saw of this line", name);
}

sl_station_t *sl_stations_enrol(sl_stations_t *self, const char *name)
{
    sl_station_t *station = sl_stations_find(self, name);
    if (!station && (station = calloc(1, sizeof *station))) {
        snprintf(station->name, sizeof station->name, "%s", name);
        station->enrolled_at = sl_now();
        SLIST_INSERT_HEAD(&self->all, station, link);
    }
    return station;
}

int sl_stations_configure(sl_stations_t *self, const sl_config_t *config)
{
    const size_t count = config->stations.count;
    sl_station_t *named[SL_MAX_NAMES];
    for (size_t i = 0; i < count; i++)
        if (!(named[i] = sl_stations_enrol(self, config->stations.items[i])))
            return -ENOMEM;
    for (size_t i = 0; i < self->count; i++)
        self->configured[i]->configured = false;
    self->count = count;
    self->contact_ns = (int64_t)(config->contact_s * SL_SECOND);
    for (size_t i = 0; i < count; i++) {
        sl_station_t *station = self->configured[i] = named[i];
        station->configured = true;
        station->settings = sl_config_station(config, station->name);
    }
    return 0;
}

void sl_stations_clear(sl_stations_t *self)
{
    for (sl_station_t *station; (station = SLIST_FIRST(&self->all)); free(station))
        SLIST_REMOVE_HEAD(&self->all, link);
    self->count = 0;
}

void sl_station_update(sl_station_t *self, const sl_station_counts_t *counts)
{
    const sl_station_counts_t before = self->counts;
    const bool was_failing = sl_station_is_failing(self), is_loading = before.seq == 0;
    const char *name = self->name;
    self->counts = *counts;
    if (counts->dropped_unacknowledged > before.dropped_unacknowledged && !is_loading &&
        sl_now() >= self->quiet_until) {
        self->quiet_until = sl_now() + 60 * SL_SECOND;
        sl_log(LOG_WARNING, NULL, name,
               "the journal is at max-journal-mib; dropping plans that %s never acknowledged", name);
    }
    if (counts->skipped > before.skipped && sl_log_has_room())
        sl_log(LOG_WARNING, NULL, name,
               "%s has skipped plans without an ack: %" PRId64 "; `sawline settle %s` lists them", name,
               counts->skipped, name);
    if (sl_station_is_failing(self) && !was_failing)
        sl_log(LOG_ERR, NULL, name,
               "%s is failing: it rejected %" PRId64
               " plans in a row. Until it cuts again or is resumed, it gets "
               "only the boards that no other saw can take",
               name, counts->rejected_in_a_row);
    if (was_failing && !sl_station_is_failing(self))
        sl_log(LOG_INFO, NULL, name, "%s is no longer failing", name);
}

/* A saw that was not heard since the daemon started has had as long as any other. */
static bool is_silent(const sl_stations_t *self, const sl_station_t *station)
{
    return self->contact_ns > 0 && !station->paused &&
           sl_now() - SL_MAX(station->last_contact, station->enrolled_at) >= self->contact_ns;
}

bool sl_stations_are_unattended(const sl_stations_t *self)
{
    bool do_boards_wait = false;
    for (size_t i = 0; i < self->count; i++) {
        const sl_station_t *station = self->configured[i];
        if (station->paused)
            continue;
        if (!is_silent(self, station))
            return false;
        do_boards_wait |= station->counts.next_seq > 0;
    }
    return do_boards_wait;
}

void sl_stations_assign(sl_stations_t *self, sl_station_t *station)
{
    station->in_progress++;
    station->last_turn = ++self->turns;
}

void sl_stations_write_heartbeat(const sl_stations_t *self, sl_writer_t *out)
{
    for (size_t i = 0; i < self->count; i++) {
        sl_write_member(out, self->configured[i]->name);
        sl_write_int(out, self->configured[i]->counts.seq);
    }
}

static void put_cutlists(const sl_station_t *station, const sl_orders_t *orders, sl_writer_t *out)
{
    const sl_selection_t lists = sl_selection_of_setting(orders, station->settings.cutlist);
    const sl_choice_t choice = sl_orders_choose(orders, lists);
    const bool names_one = lists.names && !(lists.separator && strchr(lists.names, lists.separator));
    sl_put_text(out, "cutlist", names_one ? lists.names : choice.count == 1 ? choice.orders[0]->name : NULL);
    sl_write_key(out, "cutlists");
    sl_write_array(out, choice.count);
    for (size_t i = 0; i < choice.count; i++)
        sl_write_text(out, choice.orders[i]->name);
}

void sl_stations_write_status(const sl_stations_t *self, const sl_orders_t *orders, sl_writer_t *out)
{
    sl_write_member(out, "unattended");
    sl_write_bool(out, sl_stations_are_unattended(self));
    sl_write_member(out, "stations");
    sl_write_map_begin(out);
    for (size_t i = 0; i < self->count; i++) {
        const sl_station_t *station = self->configured[i];
        sl_write_key(out, station->name);
        sl_write_map_begin(out);
        put_cutlists(station, orders, out);
        sl_put_bool(out, "paused", station->paused);
        sl_put_int_or_nil(out, "last_contact_s", station->last_contact,
                          (sl_now() - station->last_contact) / SL_SECOND);
        sl_put_bool(out, "silent", is_silent(self, station));
        sl_put_int_or_nil(out, "next_seq", station->counts.next_seq, station->counts.next_seq);
        sl_put_int(out, "seq", station->counts.seq);
        sl_put_int(out, "in_hand", station->in_progress);
        sl_put_int(out, "unacknowledged", station->counts.unacknowledged);
        sl_put_int(out, "dropped_unacknowledged", station->counts.dropped_unacknowledged);
        sl_put_int(out, "skipped", station->counts.skipped);
        sl_put_int(out, "rejected", station->counts.rejected);
        sl_put_int(out, "rejected_in_a_row", station->counts.rejected_in_a_row);
        sl_put_bool(out, "failing", sl_station_is_failing(station));
        sl_write_map_end(out);
    }
    sl_write_map_end(out);
}
