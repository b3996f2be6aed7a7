#include "clients/monitor/trend.h"

#include <math.h>

#include "clients/report/reply.h"
#include "proto/codec/token.h"
#include "proto/job/plan_decoder.h"

enum { MINUTE = 60, POINTS = 60, SECONDS = SL_TREND_MINUTES * MINUTE, LATEST = 50, STATUSES = 3 };

/* A member that is longer than any of the daemon's is left out, so that the lists stay small. */
enum { MAX_MEMBER = 1024 };

const double sl_trend_buckets[] = {0.001, 0.005, 0.01, 0.025, 0.05, 0.1, 0.15, 0.2, 0.25, 0.5, 1, 5};

static const sl_status_t statuses[STATUSES] = {SL_OPTIMAL, SL_FEASIBLE, SL_FALLBACK};

typedef struct {
    int64_t second;
    int64_t plans[STATUSES];
    double board_area, piece_area;
    int64_t timed;               /* plans with a time limit above 0 */
    double used_sum, used_worst; /* as shares of that limit */
} slot_t;

typedef struct {
    sl_writer_t items[LATEST];
    size_t added;
} latest_t;

/* Seconds are Unix time on the daemon's clock, so that a plan has the same slot whether heard or reported. */
struct sl_trend {
    int64_t clock_at_start;
    int64_t known_from;     /* no slot before it says anything */
    int64_t reported_until; /* plans before it are in the slots, even if they have not been heard yet */
    slot_t slots[SECONDS];
    latest_t plans, refusals;
    sl_trend_totals_t totals;
};

static void set_clock(sl_trend_t *self, int64_t second, sl_moment_t now)
{
    self->clock_at_start = second - now.second;
    self->known_from = SL_MIN(self->known_from, second);
    self->reported_until = SL_MIN(self->reported_until, second);
}

sl_trend_t *sl_trend_new(sl_moment_t now)
{
    sl_trend_t *self = calloc(1, sizeof *self);
    if (self) {
        self->known_from = now.wall;
        set_clock(self, now.wall, now);
    }
    return self;
}

void sl_trend_destroy(sl_trend_t **self)
{
    for (size_t i = 0; *self && i < LATEST; i++) {
        sl_writer_reset(&(*self)->plans.items[i]);
        sl_writer_reset(&(*self)->refusals.items[i]);
    }
    free(*self);
    *self = NULL;
}

static void remember(latest_t *list, sl_bytes_t message, const char *const *keys, sl_moment_t now)
{
    sl_writer_t *item = &list->items[list->added++ % LATEST];
    sl_writer_reset(item);
    sl_write_member(item, "heard_at");
    sl_write_int(item, now.wall);
    for (; *keys; keys++) {
        const sl_bytes_t member = sl_token_find(message, *keys);
        if (member.size > 0 && member.size <= MAX_MEMBER) {
            sl_write_member(item, *keys);
            sl_write_raw(item, member.data, member.size);
        }
    }
}

static void add_slot(slot_t *sum, const slot_t *slot)
{
    for (size_t i = 0; i < STATUSES; i++)
        sum->plans[i] += slot->plans[i];
    sum->board_area += slot->board_area;
    sum->piece_area += slot->piece_area;
    sum->timed += slot->timed;
    sum->used_sum += slot->used_sum;
    sum->used_worst = SL_MAX(sum->used_worst, slot->used_worst);
}

/* The seconds from first to last, both included. */
static slot_t sum_of(const sl_trend_t *self, int64_t first, int64_t last)
{
    slot_t sum = {0};
    for (int64_t second = first; second <= last; second++)
        if (self->slots[second % SECONDS].second == second)
            add_slot(&sum, &self->slots[second % SECONDS]);
    return sum;
}

/* A plan from the future or from long ago shows that the daemon's clock has been set. */
static int64_t second_of_plan(sl_trend_t *self, sl_bytes_t plan, sl_moment_t now)
{
    const int64_t clock = self->clock_at_start + now.second;
    const msgpack_object stamp = sl_token_member(plan, "planned_unix_ms");
    const int64_t second =
        stamp.type == MSGPACK_OBJECT_POSITIVE_INTEGER ? (int64_t)(stamp.via.u64 / 1000) : clock;
    if (second > clock || second < clock - MINUTE)
        set_clock(self, second, now);
    return second;
}

void sl_trend_add_plan(sl_trend_t *self, sl_bytes_t plan, sl_moment_t now)
{
    static const char *const keys[] = {"id",    "station", "seq",        "status",        "board", "saw",
                                       "yield", "note",    "elapsed_ms", "time_limit_ms", NULL};
    remember(&self->plans, plan, keys, now);

    const sl_plan_summary_t summary = sl_plan_summarize_bytes(plan);
    slot_t one = {.board_area = summary.board_area,
                  .piece_area = summary.board_area * summary.yield,
                  .timed = summary.time_limit_ms > 0};
    one.used_sum = one.used_worst = one.timed ? summary.elapsed_ms / summary.time_limit_ms : 0;
    for (size_t i = 0; i < STATUSES; i++)
        one.plans[i] = summary.has_status && summary.status == statuses[i];

    const int64_t second = second_of_plan(self, plan, now);
    slot_t *slot = &self->slots[second % SECONDS];
    if (second >= self->reported_until) {
        if (slot->second != second)
            *slot = (slot_t){.second = second};
        add_slot(slot, &one);
    }

    self->totals.plans++;
    self->totals.elapsed_s += summary.elapsed_ms / 1000;
    self->totals.board_area += one.board_area;
    self->totals.piece_area += one.piece_area;
    for (size_t i = 0; i < SL_TREND_BUCKETS; i++)
        self->totals.plans_within[i] += summary.elapsed_ms / 1000 <= sl_trend_buckets[i];
}

void sl_trend_add_refusal(sl_trend_t *self, sl_bytes_t refusal, sl_moment_t now)
{
    remember(&self->refusals, refusal, (const char *const[]){"id", "error", NULL}, now);
}

/* 0 if it is absent. */
static double figure(const sl_node_t *row, const char *group, const char *key)
{
    return fmin(fmax(sl_report_figure(row, group, key), 0), SL_MAX_WHOLE);
}

static int64_t second_in(const sl_node_t *map, const char *key)
{
    return (int64_t)figure(map, NULL, key) / 1000;
}

/* A row of several seconds goes into the first of them. */
static void add_row(sl_trend_t *self, const sl_node_t *row, double area_unit, int64_t first, int64_t last)
{
    slot_t slot = {.second = first,
                   .board_area = figure(row, "area", "boards") * area_unit,
                   .piece_area = figure(row, "area", "pieces") * area_unit,
                   .timed = (int64_t)figure(row, "plans", "timed"),
                   .used_sum = figure(row, "plans", "timed") * figure(row, "plans", "mean_of_limit"),
                   .used_worst = figure(row, "plans", "worst_of_limit")};
    const slot_t known = sum_of(self, first, last);
    int64_t missed = 0;
    for (size_t i = 0; i < STATUSES; i++) {
        slot.plans[i] = (int64_t)figure(row, "plans", sl_status_name(statuses[i]));
        missed += slot.plans[i] - known.plans[i];
    }
    for (int64_t second = first; missed >= 0 && second <= last; second++)
        self->slots[second % SECONDS] = second == first ? slot : (slot_t){.second = second};
}

void sl_trend_add_history(sl_trend_t *self, sl_bytes_t report, int64_t until, sl_moment_t now)
{
    sl_report_reply_t reply;
    if (sl_report_reply_open(&reply, report) < 0)
        return;
    const int64_t clock = SL_MAX(second_in(&reply.root, "to_unix_ms") - 1, 0); /* that second is not over */
    set_clock(self, clock, now);
    until = SL_MIN(until, clock);
    self->known_from = SL_MIN(self->known_from, second_in(&reply.root, "from_unix_ms"));
    self->reported_until = SL_MAX(self->reported_until, until);
    for (size_t i = 0; i < sl_node_count(&reply.rows); i++) {
        const sl_node_t row = sl_node_element(&reply.rows, i);
        const int64_t start = second_in(&row, "from_unix_ms"), end = second_in(&row, "to_unix_ms");
        if (start > clock - SECONDS && end <= until)
            add_row(self, &row, figure(&reply.root, NULL, "area_unit"), start, end - 1);
    }
    sl_report_reply_close(&reply);
}

sl_trend_totals_t sl_trend_totals(const sl_trend_t *self)
{
    return self->totals;
}

static void write_period(const sl_trend_t *self, int64_t first, int64_t last, sl_writer_t *out)
{
    first = SL_MAX(first, self->known_from);
    const slot_t sum = sum_of(self, first, last);
    sl_write_map_begin(out);
    sl_put_int(out, "seconds", SL_MAX(last - first + 1, 0));
    for (size_t i = 0; i < STATUSES; i++)
        sl_put_int(out, sl_status_name(statuses[i]), sum.plans[i]);
    sl_put_ratio(out, "yield", sum.piece_area, sum.board_area);
    sl_put_ratio(out, "mean_of_limit", sum.used_sum, (double)sum.timed);
    sl_put_ratio(out, "worst_of_limit", sum.used_worst, sum.timed > 0);
    sl_write_map_end(out);
}

static void write_latest(const latest_t *list, sl_writer_t *out)
{
    const size_t count = SL_MIN(list->added, LATEST);
    sl_write_array(out, count);
    for (size_t age = 1; age <= count; age++) {
        const sl_writer_t *item = &list->items[(list->added - age) % LATEST];
        out->failed |= item->failed;
        sl_write_raw(out, item->buffer.data, item->buffer.size);
    }
}

void sl_trend_write(const sl_trend_t *self, int minutes, sl_moment_t now, sl_writer_t *out)
{
    /* Points begin at whole steps, so that a chart's past stands still between two looks. */
    const int64_t step = minutes * MINUTE / POINTS, clock = self->clock_at_start + now.second;
    const int64_t first = (clock / step - (POINTS - 1)) * step;
    sl_write_member(out, "last_minute");
    write_period(self, clock - (MINUTE - 1), clock, out);
    sl_write_member(out, "period");
    write_period(self, first, clock, out);
    sl_write_member(out, "points");
    sl_write_array(out, POINTS);
    for (int64_t start = first; start <= clock; start += step)
        write_period(self, start, SL_MIN(start + step - 1, clock), out);
    sl_write_member(out, "plans");
    write_latest(&self->plans, out);
    sl_write_member(out, "refusals");
    write_latest(&self->refusals, out);
}
