#include "daemon/line.h"

#include "daemon/base/clock.h"
#include "daemon/base/log.h"
#include "daemon/steps/delivery.h"
#include "daemon/steps/recovery.h"

#define WIND_DOWN_TIME SL_SECOND
#define STALLED_AFTER (3 * SL_SECOND)

/* Otherwise a misspelt name would only show as a saw that gets no boards. */
static void warn_of_absent_lists(const sl_line_t *self)
{
    for (size_t i = 0; i < self->stations.count; i++) {
        const sl_station_t *station = self->stations.configured[i];
        const char *name = station->settings.cutlist;
        const sl_order_t *order = name ? sl_orders_find(&self->orders, name) : NULL;
        if (name && !(order && order->is_active))
            sl_log(LOG_WARNING, NULL, station->name, "%s is set to the cut list %s, which is not active",
                   station->name, name);
    }
}

int sl_line_new(const sl_config_t *config, sl_store_t *store, sl_ports_t *ports, sl_line_t **out)
{
    sl_line_t *self = calloc(1, sizeof *self);
    if (!self)
        return -ENOMEM;
    self->config = self->startup = config;
    self->ports = ports;
    self->stop_by = SL_NEVER;
    int error = sl_stations_configure(&self->stations, config);
    if (!error)
        error = sl_housekeeping_load(&self->housekeeping, store, &self->stations);
    if (!error)
        error = sl_orders_open(&self->orders, config->cutlist_dir, store);
    if (!error) {
        warn_of_absent_lists(self);
        error = sl_pool_new(config->workers, sl_search_settings_cache_bytes(&config->search), &self->pool);
    }
    if (!error)
        error = sl_recover_jobs(self, store);
    if (!error)
        error = sl_journal_new(store, &self->journal);
    if (error)
        sl_line_destroy(&self);
    else
        *out = self;
    return error;
}

/* The journal goes first, since its last entries may still queue jobs. */
void sl_line_destroy(sl_line_t **self)
{
    if (!*self)
        return;
    (*self)->stop_by = 0;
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
    self->config = config;
    sl_orders_withdraw_missing(&self->orders);
    warn_of_absent_lists(self);
    return 0;
}

sl_task_t *sl_line_take_on(sl_line_t *self, sl_ticket_t **ticket, sl_route_t route, int64_t arrival,
                           int source, size_t bytes)
{
    /* The plan has to be stored within the limit too, and a slow disk needs longer for that. */
    const int64_t commit_time = self->journal ? sl_journal_health(self->journal).commit_time : 0;
    const int64_t margin = (int64_t)(self->config->margin_ms * SL_NS_PER_MS) +
                           sl_schedule_commit_margin(&self->backdated_to, arrival, commit_time);
    sl_task_t *task;
    if (sl_task_new(ticket, arrival, margin, &task) < 0)
        return NULL;
    task->line = self;
    task->station = route.station;
    task->order = route.order;
    if (route.order)
        route.order->users++;
    task->policy = self->config->search.order_policy;
    if (route.order && route.order->list->has_quantities)
        task->slot.group = &route.order->group;
    task->source = source;
    task->bytes = (int64_t)bytes;
    sl_stations_assign(&self->stations, route.station);
    sl_quota_take(&self->quota, source, task->bytes);
    return task;
}

void sl_line_release(sl_line_t *self, sl_task_t **task)
{
    if (!*task)
        return;
    (*task)->station->in_progress--;
    sl_quota_give_back(&self->quota, (*task)->source, (*task)->bytes);
    sl_task_destroy(task);
}

void sl_line_queue(sl_line_t *self, sl_task_t **task)
{
    (*task)->slot.due = SL_MIN((*task)->slot.due, self->stop_by);
    /* Boards that pile up behind one saw's long search must leave room for the other saws' boards. */
    const sl_load_t bound = sl_line_bound(self), load = self->quota.total;
    const bool is_crowded = 2 * load.jobs > bound.jobs || 2 * load.bytes > bound.bytes;
    sl_conveyor_add(&(*task)->station->conveyor, task, is_crowded, self->pool);
}

void sl_line_advance(sl_line_t *self)
{
    for (sl_task_t *task; (task = sl_pool_collect(self->pool));)
        sl_deliver(self, &task);
    sl_journal_collect(self->journal);
    if (self->housekeeping.behind)
        sl_housekeeping_start(&self->housekeeping, self->journal, self->config);
}

void sl_line_tend(sl_line_t *self)
{
    sl_writer_t heartbeat = {0};
    sl_stations_write_heartbeat(&self->stations, &heartbeat);
    sl_ports_publish(self->ports, SL_HEARTBEAT_TOPIC, &heartbeat);
    sl_orders_free_unused(&self->orders);
    sl_housekeeping_start(&self->housekeeping, self->journal, self->config);
}

/* A disk that answers with errors is not stalled: a restart would not fix it. */
const char *sl_line_stalled_part(sl_line_t *self)
{
    const int64_t long_ago = sl_now() - STALLED_AFTER;
    if (sl_journal_health(self->journal).busy_since < long_ago)
        return "journal";
    return sl_pool_load(self->pool).overdue_since < long_ago ? "workers" : NULL;
}

void sl_line_wind_down(sl_line_t *self)
{
    SL_LOG_INFO("stopping; jobs in progress: %" PRId64, self->quota.total.jobs);
    self->stop_by = SL_MIN(self->stop_by, sl_now() + WIND_DOWN_TIME);
    sl_pool_hurry(self->pool, self->stop_by);
}

/* Jobs whose plans the disk will not take are left to the next start. */
bool sl_line_has_stopped(sl_line_t *self)
{
    return self->stop_by != SL_NEVER &&
           (self->quota.total.jobs == 0 ||
            (sl_now() > self->stop_by && sl_journal_health(self->journal).fault.code));
}

static void write_counters(const sl_line_t *self, sl_writer_t *out)
{
    static const char *const names[SL_COUNTERS] = {
        [SL_COUNT_RECEIVED] = "received",
        [SL_COUNT_REFUSED] = "refused",
        [SL_COUNT_DROPPED] = "dropped",
        [SL_COUNT_DUPLICATES] = "duplicates",
        [SL_COUNT_RECOVERED] = "recovered",
        [SL_COUNT_PLANNED] = "planned",
        [SL_COUNT_FALLBACK] = "fallback",
        [SL_COUNT_FEASIBLE] = "feasible",
        [SL_COUNT_OPTIMAL] = "optimal",
        [SL_COUNT_LATE] = "late",
        [SL_COUNT_CHECK_FAILURES] = "check_failures",
        [SL_COUNT_REJECTED] = "rejected",
        [SL_COUNT_ALREADY_CUT] = "already_cut",
    };
    sl_write_member(out, "counters");
    sl_write_map_begin(out);
    for (sl_counter_t counter = 0; counter < SL_COUNTERS; counter++)
        sl_put_int(out, names[counter], self->counters[counter]);
    sl_write_map_end(out);
}

static void write_journal(sl_line_t *self, sl_writer_t *out)
{
    const sl_journal_health_t health = sl_journal_health(self->journal);
    sl_write_member(out, "journal");
    sl_write_map_begin(out);
    sl_put_bool(out, "ok", !health.fault.code);
    sl_put_text(out, "error", health.fault.code ? health.fault.text : NULL);
    sl_put_bool(out, "durable", self->startup->state_dir);
    sl_put_int(out, "bytes", self->housekeeping.bytes_used);
    sl_put_int(out, "limit", (int64_t)self->config->max_journal_mib << 20);
    sl_put_int(out, "commit_ms", health.commit_time / SL_NS_PER_MS);
    sl_write_map_end(out);
}

void sl_line_write_status(sl_line_t *self, sl_writer_t *out)
{
    write_counters(self, out);
    write_journal(self, out);
    sl_write_member(out, "refusing");
    sl_write_text(out, sl_refusal_rate_alarm(&self->refusal_rate, sl_now(), (char[SL_MAX_REFUSAL_ALARM]){0}));

    const sl_pool_load_t load = sl_pool_load(self->pool);
    sl_write_member(out, "queue");
    sl_write_map_begin(out);
    sl_put_int(out, "in_hand", self->quota.total.jobs);
    sl_put_int(out, "waiting", load.waiting);
    sl_put_int(out, "solving", load.solving);
    sl_put_int(out, "bytes", self->quota.total.bytes);
    sl_put_int(out, "limit", self->config->max_queue);
    sl_put_int(out, "workers", self->startup->workers);
    sl_write_map_end(out);

    sl_write_member(out, "cache");
    sl_write_map_begin(out);
    sl_put_int(out, "bytes", (int64_t)load.cache_bytes);
    sl_put_int(out, "limit", (int64_t)sl_search_settings_cache_bytes(&self->startup->search));
    sl_write_map_end(out);

    sl_order_t *only = NULL;
    sl_orders_choose(&self->orders, NULL, &only, &(sl_refusal_t){0});
    sl_stations_write_status(&self->stations, only ? only->name : NULL, out);
    sl_orders_write_status(&self->orders, self->config->search.order_policy, out);
}
