#include "daemon/status/status.h"

#include "daemon/base/clock.h"
#include "daemon/base/log.h"
#include "daemon/status/order_status.h"

#define STALLED_AFTER (3 * SL_SECOND)

/* A disk that answers with errors is not stalled: a restart would not fix it. */
const char *sl_status_stalled_part(const sl_status_sources_t *self)
{
    const int64_t long_ago = sl_now() - STALLED_AFTER;
    if (sl_journal_health(self->journal).busy_since < long_ago)
        return "journal";
    return sl_pool_load(self->pool).overdue_since < long_ago ? "workers" : NULL;
}

static void write_journal(const sl_status_sources_t *self, sl_writer_t *out)
{
    const sl_journal_health_t health = sl_journal_health(self->journal);
    sl_write_member(out, "journal");
    sl_write_map_begin(out);
    sl_put_bool(out, "ok", !health.fault.code);
    sl_put_text(out, "error", health.fault.code ? health.fault.text : NULL);
    sl_put_bool(out, "durable", self->config->startup->state_dir);
    sl_put_int(out, "bytes", self->housekeeping->bytes_used);
    sl_put_int(out, "limit", (int64_t)self->config->current->max_journal_mib << 20);
    sl_put_int(out, "commit_ms", health.commit_time / SL_NS_PER_MS);
    sl_write_map_end(out);
}

static void write_line(const sl_status_sources_t *self, sl_writer_t *out)
{
    sl_counters_write_status(self->counters, out);
    write_journal(self, out);
    sl_write_member(out, "refusing");
    sl_write_text(
        out, sl_refusal_rate_alarm(&self->counters->refusal_rate, sl_now(), (char[SL_MAX_REFUSAL_ALARM]){0}));

    const sl_pool_load_t load = sl_pool_load(self->pool);
    sl_write_member(out, "queue");
    sl_write_map_begin(out);
    sl_put_int(out, "in_hand", self->jobs->quota.total.jobs);
    sl_put_int(out, "waiting", load.waiting);
    sl_put_int(out, "solving", load.solving);
    sl_put_int(out, "bytes", self->jobs->quota.total.bytes);
    sl_put_int(out, "limit", self->config->current->max_queue);
    sl_put_int(out, "workers", self->config->startup->workers);
    sl_write_map_end(out);

    sl_write_member(out, "cache");
    sl_write_map_begin(out);
    sl_put_int(out, "bytes", (int64_t)load.cache_bytes);
    sl_put_int(out, "limit", (int64_t)sl_search_settings_cache_bytes(&self->config->startup->search));
    sl_write_map_end(out);

    sl_stations_write_status(self->stations, self->orders, out);
    sl_orders_write_status(self->orders, self->config->current->search.order_policy, out);
}

void sl_status_write(const sl_status_sources_t *self, sl_writer_t *out)
{
    sl_write_member(out, "version");
    sl_write_text(out, SL_VERSION);
    sl_write_member(out, "unit");
    sl_write_text(out, self->config->startup->unit);
    sl_write_member(out, "uptime_s");
    sl_write_int(out, (sl_now() - self->started) / SL_SECOND);
    sl_write_member(out, "log_dropped");
    sl_write_int(out, sl_log_dropped());
    sl_write_member(out, "stalled");
    sl_write_text(out, sl_status_stalled_part(self));
    write_line(self, out);
    sl_scanners_write_status(self->scanners, out);
    sl_ports_write_status(self->ports, out);

    sl_write_member(out, "reload");
    sl_write_map_begin(out);
    sl_put_bool(out, "ok", !self->config->reload_failed);
    sl_put_text(out, "needs_restart", sl_config_needs_restart(self->config->startup, self->config->current));
    sl_write_map_end(out);
}
