#include "daemon/line.h"

#include "daemon/log.h"
#include "daemon/pool.h"
#include "proto/answer.h"

#define WIND_DOWN_TIME (1000 * SL_NS_PER_MS)

typedef enum {
    RECEIVED,
    REFUSED,
    PLANNED,
    FALLBACK,
    FEASIBLE,
    OPTIMAL,
    LATE,
    CHECK_FAILURES,
    COUNTERS
} counter_t;

static const char *const counter_names[COUNTERS] = {
    [RECEIVED] = "received", [REFUSED] = "refused",
    [PLANNED] = "planned",   [FALLBACK] = "fallback",
    [FEASIBLE] = "feasible", [OPTIMAL] = "optimal",
    [LATE] = "late",         [CHECK_FAILURES] = "check_failures",
};

struct sl_line {
    const sl_config_t *config;
    zsock_t *publisher;
    sl_pool_t *pool;
    sl_stations_t stations;
    int in_hand;
    bool winding_down;
    int64_t counters[COUNTERS];
};

int sl_line_new(const sl_config_t *config, zsock_t *publisher, sl_line_t **out)
{
    sl_line_t *self = calloc(1, sizeof *self);
    if (!self)
        return -ENOMEM;
    self->config = config;
    self->publisher = publisher;
    sl_stations_init(&self->stations, config);
    const int error = sl_pool_new(config->workers, sl_tuning_cache_bytes(&config->tuning), &self->pool);
    if (error)
        sl_line_destroy(&self);
    else
        *out = self;
    return error;
}

void sl_line_destroy(sl_line_t **self)
{
    if (!*self)
        return;
    sl_pool_destroy(&(*self)->pool);
    free(*self);
    *self = NULL;
}

static void publish_refusal(sl_line_t *self, const sl_refusal_t *refusal)
{
    self->counters[REFUSED]++;
    SL_LOG_WARNING("refused %s (%s): %s%s%s", *refusal->id ? refusal->id : "a job",
                   sl_code_name(refusal->code), refusal->field, *refusal->field ? " " : "", refusal->message);
    sl_writer_t message = {0};
    sl_write_refusal(&message, refusal);
    sl_socket_publish(self->publisher, SL_REJECT_TOPIC, &message);
}

/* From the socket to the queue */

static int decode(const sl_line_t *self, zmsg_t *message, sl_ticket_t **ticket, sl_refusal_t *refusal)
{
    if (zmsg_size(message) > 2)
        return SL_REFUSE(refusal, SL_MALFORMED, "", "a job is one frame, with at most a topic before it");
    return sl_ticket_decode(sl_payload(message), &self->config->tuning, ticket, refusal);
}

static int route(sl_line_t *self, sl_ticket_t *ticket, sl_station_t **station, sl_refusal_t *refusal)
{
    *station = sl_stations_choose(&self->stations, ticket->station);
    if (!*station)
        return SL_REFUSE(refusal, SL_UNKNOWN_STATION, "station", "is not a station of this line");
    return sl_ticket_fit(ticket, &(*station)->rules, refusal);
}

static int enqueue(sl_line_t *self, sl_ticket_t **ticket, sl_station_t *station, int64_t arrival,
                   sl_refusal_t *refusal)
{
    if (self->winding_down)
        return SL_REFUSE(refusal, SL_BUSY, "", "the daemon is stopping");
    if (self->in_hand >= self->config->max_queue)
        return SL_REFUSE(refusal, SL_BUSY, "", "the queue is full (max-queue is %d)",
                         self->config->max_queue);
    sl_task_t *task;
    if (sl_task_new(ticket, arrival, (int64_t)(self->config->margin_ms * SL_NS_PER_MS), &task) < 0)
        return SL_REFUSE_NO_MEMORY(refusal);

    task->station = station;
    sl_stations_assign(&self->stations, station);
    self->in_hand++;
    sl_pool_submit(self->pool, &task);
    return 0;
}

void sl_line_accept(sl_line_t *self, zmsg_t *message)
{
    const int64_t arrival = sl_now();
    self->counters[RECEIVED]++;

    sl_ticket_t *ticket = NULL;
    sl_station_t *station;
    sl_refusal_t refusal = {0};
    if (decode(self, message, &ticket, &refusal) < 0 || route(self, ticket, &station, &refusal) < 0 ||
        enqueue(self, &ticket, station, arrival, &refusal) < 0)
        publish_refusal(self, &refusal);
    sl_ticket_destroy(&ticket);
}

/* From the pool to the saw */

static void count_plan(sl_line_t *self, const sl_task_t *task, int64_t elapsed)
{
    static const counter_t by_status[] = {
        [SL_FALLBACK] = FALLBACK, [SL_FEASIBLE] = FEASIBLE, [SL_OPTIMAL] = OPTIMAL};
    const int64_t time_limit = sl_ticket_time_limit(task->ticket);
    self->counters[PLANNED]++;
    self->counters[by_status[task->status]]++;
    self->counters[LATE] += time_limit > 0 && elapsed > time_limit;
    if (task->check_failure) {
        self->counters[CHECK_FAILURES]++;
        SL_LOG_ERROR("%s got the fallback, since the search's plan failed the check: %s", task->ticket->id,
                     task->check_failure);
    }
}

static int publish_plan(sl_line_t *self, sl_task_t *task, sl_refusal_t *refusal)
{
    sl_station_t *station = task->station;
    const int64_t elapsed = sl_now() - task->arrival;
    sl_write_destination(&task->plan, station->name, station->seq + 1);
    sl_write_elapsed(&task->plan, elapsed);
    if (task->error || task->plan.failed)
        return SL_REFUSE_NO_MEMORY(refusal);

    char topic[SL_MAX_TOPIC];
    snprintf(topic, sizeof topic, SL_PLAN_TOPIC_FORMAT, station->name);
    station->seq++;
    sl_socket_publish(self->publisher, topic, &task->plan);
    count_plan(self, task, elapsed);
    return 0;
}

int sl_line_fd(const sl_line_t *self)
{
    return sl_pool_fd(self->pool);
}

void sl_line_deliver(sl_line_t *self)
{
    for (sl_task_t *task; (task = sl_pool_collect(self->pool)); sl_task_destroy(&task)) {
        self->in_hand--;
        task->station->in_hand--;
        sl_refusal_t refusal = {0};
        if (publish_plan(self, task, &refusal) < 0) {
            snprintf(refusal.id, sizeof refusal.id, "%s", task->ticket->id);
            publish_refusal(self, &refusal);
        }
    }
}

/* The line as a whole */

void sl_line_publish_heartbeat(sl_line_t *self)
{
    sl_writer_t message = {0};
    for (size_t i = 0; i < self->stations.count; i++) {
        sl_write_member(&message, self->stations.items[i].name);
        sl_write_int(&message, self->stations.items[i].seq);
    }
    sl_socket_publish(self->publisher, SL_HEARTBEAT_TOPIC, &message);
}

void sl_line_wind_down(sl_line_t *self)
{
    SL_LOG_INFO("stopping; jobs in hand: %d", self->in_hand);
    self->winding_down = true;
    sl_pool_hurry(self->pool, sl_now() + WIND_DOWN_TIME);
}

bool sl_line_has_stopped(const sl_line_t *self)
{
    return self->winding_down && self->in_hand == 0;
}

void sl_line_write_status(sl_line_t *self, sl_writer_t *out)
{
    sl_write_member(out, "counters");
    sl_write_map(out, COUNTERS);
    for (counter_t counter = 0; counter < COUNTERS; counter++)
        sl_put_int(out, counter_names[counter], self->counters[counter]);

    const sl_pool_load_t load = sl_pool_load(self->pool);
    sl_write_member(out, "queue");
    sl_write_map(out, 4);
    sl_put_int(out, "waiting", load.waiting);
    sl_put_int(out, "solving", load.solving);
    sl_put_int(out, "limit", self->config->max_queue);
    sl_put_int(out, "workers", self->config->workers);

    sl_write_member(out, "cache");
    sl_write_map(out, 2);
    sl_put_int(out, "bytes", (int64_t)load.cache_bytes);
    sl_put_int(out, "limit", (int64_t)sl_tuning_cache_bytes(&self->config->tuning));

    sl_write_member(out, "stations");
    sl_write_map(out, self->stations.count);
    for (size_t i = 0; i < self->stations.count; i++) {
        const sl_station_t *station = &self->stations.items[i];
        sl_write_text(out, station->name);
        sl_write_map(out, 2);
        sl_put_int(out, "seq", station->seq);
        sl_put_int(out, "in_hand", station->in_hand);
    }

    sl_write_member(out, "orders");
    sl_write_map(out, 0);
}
