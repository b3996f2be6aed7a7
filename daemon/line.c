#include "daemon/line.h"

#include "daemon/base/log.h"
#include "daemon/steps/recovery.h"

/* Otherwise a misspelt name would only show as a saw that gets no boards. */
static void warn_of_absent_lists(const sl_line_t *self)
{
    for (size_t i = 0; i < self->stations.count; i++) {
        const sl_station_t *station = self->stations.configured[i];
        sl_selection_t lists = sl_selection_of_setting(&self->orders, station->settings.cutlist);
        for (char name[SL_MAX_NAME + 1]; sl_selection_take(&lists, name);) {
            const sl_line_order_t *order = sl_orders_find(&self->orders, name);
            if (!order || !order->is_active)
                sl_log(LOG_WARNING, NULL, station->name, "%s is set to the cut list %s, which is not active",
                       station->name, name);
        }
    }
}

/* All that uses the store directly, before the journal's thread has it. */
static int load(sl_line_t *self, sl_store_t *store)
{
    const sl_config_t *config = self->config->current;
    int error = sl_stations_configure(&self->stations, config);
    if (!error)
        error = sl_housekeeping_load(&self->housekeeping, store, &self->stations);
    if (!error)
        error = sl_orders_open(&self->orders, store, config->cutlist_dir);
    if (!error)
        error = sl_editor_start(&self->editor, &self->orders, config->cutlist_dir, config->unit, store);
    if (!error) {
        warn_of_absent_lists(self);
        error = sl_pool_new(config->workers, sl_search_settings_cache_bytes(&config->search), &self->pool);
    }
    if (error)
        return error;
    self->jobs = (sl_in_progress_t){.config = self->config,
                                    .stations = &self->stations,
                                    .orders = &self->orders,
                                    .pool = self->pool,
                                    .stop_by = SL_NEVER};
    const sl_recovery_t recovery = {.config = config,
                                    .stations = &self->stations,
                                    .orders = &self->orders,
                                    .jobs = &self->jobs,
                                    .counters = &self->counters};
    return sl_recover_jobs(&recovery, store);
}

static void connect_steps(sl_line_t *self, sl_scanners_t *scanners, int64_t started)
{
    self->jobs.journal = self->editor.journal = self->journal;
    self->routing = (sl_routing_t){.stations = &self->stations, .orders = &self->orders};
    self->intake = (sl_intake_t){.config = self->config,
                                 .routing = &self->routing,
                                 .jobs = &self->jobs,
                                 .counters = &self->counters,
                                 .journal = self->journal,
                                 .ports = self->ports};
    self->delivery = (sl_delivery_t){.pool = self->pool,
                                     .jobs = &self->jobs,
                                     .counters = &self->counters,
                                     .journal = self->journal,
                                     .ports = self->ports};
    self->status = (sl_status_sources_t){.started = started,
                                         .config = self->config,
                                         .counters = &self->counters,
                                         .jobs = &self->jobs,
                                         .stations = &self->stations,
                                         .orders = &self->orders,
                                         .housekeeping = &self->housekeeping,
                                         .ports = self->ports,
                                         .scanners = scanners,
                                         .journal = self->journal,
                                         .pool = self->pool};
    self->control = (sl_control_t){.socket = self->ports->sockets[SL_CONTROL].socket,
                                   .auth = &self->ports->auth,
                                   .ops = {.journal = self->journal,
                                           .stations = &self->stations,
                                           .orders = &self->orders,
                                           .counters = &self->counters,
                                           .jobs = &self->jobs,
                                           .intake = &self->intake,
                                           .status = &self->status,
                                           .editor = &self->editor}};
}

int sl_line_new(const sl_live_config_t *config, sl_store_t *store, sl_ports_t *ports, sl_scanners_t *scanners,
                int64_t started, sl_line_t **out)
{
    sl_line_t *self = calloc(1, sizeof *self);
    if (!self)
        return -ENOMEM;
    self->config = config;
    self->ports = ports;
    int error = load(self, store);
    if (!error)
        error = sl_journal_new(store, &self->journal);
    if (error) {
        sl_line_destroy(&self);
        return error;
    }
    connect_steps(self, scanners, started);
    *out = self;
    return 0;
}

/* The journal goes first, since its last entries may still queue jobs. */
void sl_line_destroy(sl_line_t **self)
{
    if (!*self)
        return;
    (*self)->jobs.stop_by = 0;
    sl_editor_stop(&(*self)->editor);
    sl_journal_destroy(&(*self)->journal);
    sl_station_t *station;
    SLIST_FOREACH (station, &(*self)->stations.all, link)
        sl_conveyor_clear(&station->conveyor);
    sl_pool_destroy(&(*self)->pool);
    sl_orders_close(&(*self)->orders);
    sl_stations_clear(&(*self)->stations);
    free(*self);
    *self = NULL;
}

int sl_line_reconfigure(sl_line_t *self, const sl_config_t *config)
{
    const int error = sl_stations_configure(&self->stations, config);
    if (error)
        return error;
    sl_editor_withdraw_missing(&self->editor);
    warn_of_absent_lists(self);
    return 0;
}

void sl_line_advance(sl_line_t *self)
{
    sl_deliver_solved(&self->delivery);
    sl_journal_collect(self->journal);
    if (self->housekeeping.behind)
        sl_housekeeping_start(&self->housekeeping, self->journal, self->config->current);
}

void sl_line_tend(sl_line_t *self)
{
    sl_writer_t heartbeat = {0};
    sl_stations_write_heartbeat(&self->stations, &heartbeat);
    sl_ports_publish(self->ports, SL_HEARTBEAT_TOPIC, &heartbeat);
    sl_orders_free_unused(&self->orders);
    sl_housekeeping_start(&self->housekeeping, self->journal, self->config->current);
}
