#include "clients/monitor/metrics.h"

#include <inttypes.h>

#include "clients/shared/emit.h"
#include "proto/codec/message.h"
#include "proto/codec/token.h"

enum { MAX_PATH = 5, MAX_LABELS = 2 };

/* A path leads through the status to a number or a truth. A step of `*` takes every member or element, and
 * gives the next label its value: a member's key, or the `name_key` of an element. */
typedef struct {
    const char *name; /* that of a counter ends in _total */
    const char *help; /* NULL goes on with the family above */
    const char *path[MAX_PATH + 1];
    const char *labels[MAX_LABELS];
    const char *name_key;
    const char *fixed_label;
} metric_t;

#define STATION(key) {"stations", "*", key}, .labels = {"station"}
#define PIECE(key) {"orders", "*", "pieces", "*", key}, .labels = {"cutlist", "piece"}, .name_key = "id"
#define PLANS(status) {"counters", status}, .fixed_label = "status=\"" status "\""

static const metric_t metrics[] = {
    {"uptime_seconds", "Since the daemon started.", .path = {"uptime_s"}},
    {"jobs_received_total", "Jobs that reached the daemon.", .path = {"counters", "received"}},
    {"jobs_refused_total", "Jobs that it refused.", .path = {"counters", "refused"}},
    {"messages_dropped_total", "Messages of a flood that got no refusal.", .path = {"counters", "dropped"}},
    {"jobs_duplicate_total", "Jobs that were retries.", .path = {"counters", "duplicates"}},
    {"jobs_already_cut_total", "Retries whose plan was already cut.", .path = {"counters", "already_cut"}},
    {"plans_total", "Plans published.", .path = PLANS("optimal")},
    {"plans_total", NULL, .path = PLANS("feasible")},
    {"plans_total", NULL, .path = PLANS("fallback")},
    {"plans_late_total", "Plans published after their time limit.", .path = {"counters", "late"}},
    {"pieces_spoilt_total", "Pieces that saws reported as spoilt.", .path = {"counters", "spoilt"}},
    {"check_failures_total", "Plans that failed the checker.", .path = {"counters", "check_failures"}},
    {"queue_jobs", "Jobs whose plan is not out yet.", .path = {"queue", "in_hand"}},
    {"queue_limit_jobs", "Jobs past which the daemon is busy.", .path = {"queue", "limit"}},
    {"journal_ok", "Whether the last commit succeeded.", .path = {"journal", "ok"}},
    {"journal_bytes", "Space that the journal uses.", .path = {"journal", "bytes"}},
    {"journal_limit_bytes", "Space that it may use.", .path = {"journal", "limit"}},
    {"reload_ok", "Whether the last reload was accepted.", .path = {"reload", "ok"}},
    {"unknown_keys_total", "Connections turned away for their key.", .path = {"security", "unknown_keys"}},
    {"scanner_connected", "Whether a subscription is connected.", .path = {"scanners", "*", "connected"},
     .labels = {"endpoint"}, .name_key = "endpoint"},
    {"station_plans_total", "Plans ever made for the saw.", .path = STATION("seq")},
    {"station_backlog_plans", "Plans that it has not acknowledged.", .path = STATION("unacknowledged")},
    {"station_dropped_plans_total", "Such plans that retention dropped.",
     .path = STATION("dropped_unacknowledged")},
    {"station_skipped_plans", "Such plans that it has gone past.", .path = STATION("skipped")},
    {"station_rejected_plans_total", "Plans that it has ever rejected.", .path = STATION("rejected")},
    {"station_failing", "Whether it keeps rejecting its plans.", .path = STATION("failing")},
    {"station_silent", "Whether it has been out of contact for too long.", .path = STATION("silent")},
    {"station_last_contact_seconds", "Since its last fetch or ack.", .path = STATION("last_contact_s")},
    {"station_paused", "Whether it is out of the line.", .path = STATION("paused")},
    {"order_ordered_pieces", "The quantity in the cut list; a total size for a variable part.",
     .path = PIECE("ordered")},
    {"order_reserved_pieces", "In plans that no saw has acknowledged.", .path = PIECE("reserved")},
    {"order_cut_pieces", "In plans that a saw has cut.", .path = PIECE("cut")},
    {"order_left_pieces", "Still to be planned.", .path = PIECE("left")},
};

static void write_family(sl_writer_t *out, const char *name, const char *type, const char *help)
{
    sl_emit(out, "# HELP sawline_%s %s\n# TYPE sawline_%s %s\n", name, help, name, type);
}

static void write_single(sl_writer_t *out, const char *name, const char *type, const char *help, double value)
{
    write_family(out, name, type, help);
    sl_emit(out, "sawline_%s %.15g\n", name, value);
}

static void write_label_value(sl_writer_t *out, msgpack_object_str text)
{
    for (const char *at = text.ptr; at < text.ptr + text.size; at++) {
        if (*at == '\\' || *at == '"' || *at == '\n')
            sl_write_raw(out, "\\", 1);
        sl_write_raw(out, *at == '\n' ? "n" : at, 1);
    }
}

typedef struct {
    const metric_t *metric;
    msgpack_object_str values[MAX_LABELS];
    size_t count;
} series_t;

static void write_sample(const series_t *series, const sl_node_t *node, sl_writer_t *out)
{
    double number = node->value.type == MSGPACK_OBJECT_BOOLEAN && node->value.via.boolean;
    if (node->value.type != MSGPACK_OBJECT_BOOLEAN && !sl_node_number(node, &number))
        return;
    sl_emit(out, "sawline_%s", series->metric->name);
    if (series->metric->fixed_label)
        sl_emit(out, "{%s}", series->metric->fixed_label);
    for (size_t i = 0; i < series->count; i++) {
        sl_emit(out, "%c%s=\"", i == 0 ? '{' : ',', series->metric->labels[i]);
        write_label_value(out, series->values[i]);
        sl_emit(out, "\"%s", i + 1 == series->count ? "}" : "");
    }
    sl_emit(out, " %.15g\n", number);
}

static void follow(series_t series, const char *const *path, const sl_node_t *node, sl_writer_t *out)
{
    if (!*path) {
        write_sample(&series, node, out);
    } else if (**path != '*') {
        const sl_node_t member = sl_node_member(node, *path);
        follow(series, path + 1, &member, out);
    } else {
        msgpack_object_str *label = &series.values[series.count++];
        for (size_t i = 0; i < sl_node_count(node); i++) {
            const sl_node_t child = sl_node_child(node, i);
            *label = child.key;
            if (node->value.type == MSGPACK_OBJECT_ARRAY) {
                const msgpack_object name = sl_node_member(&child, series.metric->name_key).value;
                *label = (name.type == MSGPACK_OBJECT_STR ? name : sl_text_object("")).via.str;
            }
            follow(series, path + 1, &child, out);
        }
    }
}

static void write_status(sl_bytes_t bytes, sl_writer_t *out)
{
    sl_refusal_t refusal = {0};
    sl_node_t status;
    if (sl_message_open(bytes, &refusal, &status) < 0)
        return;
    for (const metric_t *metric = metrics; metric < metrics + sizeof metrics / sizeof *metrics; metric++) {
        const char *type = strstr(metric->name, "_total") ? "counter" : "gauge";
        if (metric->help)
            write_family(out, metric->name, type, metric->help);
        follow((series_t){.metric = metric}, metric->path, &status, out);
    }
    sl_message_close(&status);
}

static void write_totals(const sl_trend_totals_t *totals, sl_writer_t *out)
{
    write_single(out, "board_area_total", "counter", "Area of the boards planned.", totals->board_area);
    write_single(out, "piece_area_total", "counter", "Area of the pieces on them.", totals->piece_area);
    write_family(out, "plan_seconds", "histogram", "From a job's arrival to its plan.");
    for (size_t i = 0; i < SL_TREND_BUCKETS; i++)
        sl_emit(out, "sawline_plan_seconds_bucket{le=\"%g\"} %" PRId64 "\n", sl_trend_buckets[i],
                totals->plans_within[i]);
    sl_emit(out, "sawline_plan_seconds_bucket{le=\"+Inf\"} %" PRId64 "\n", totals->plans);
    sl_emit(out, "sawline_plan_seconds_sum %.15g\n", totals->elapsed_s);
    sl_emit(out, "sawline_plan_seconds_count %" PRId64 "\n", totals->plans);
}

void sl_metrics_write(const sl_glance_t *glance, sl_writer_t *out)
{
    write_single(out, "up", "gauge", "Whether the daemon answers.", !*glance->trouble);
    write_single(out, "healthy", "gauge", "Whether a board can be planned and cut.",
                 !sl_metrics_ailment(glance));
    write_status(sl_writer_bytes(&glance->status), out);
    write_totals(&glance->totals, out);
}

static bool is_true(sl_bytes_t map, const char *key)
{
    const msgpack_object member = sl_token_member(map, key);
    return member.type == MSGPACK_OBJECT_BOOLEAN && member.via.boolean;
}

static bool has_only_failing_saws(sl_bytes_t status)
{
    sl_bytes_t rest = sl_token_find(status, "stations");
    bool has_failing = false;
    sl_token_next(&rest, &(msgpack_object){0});
    while (sl_token_take_value(&rest).size > 0) {
        const sl_bytes_t station = sl_token_take_value(&rest);
        if (is_true(station, "paused"))
            continue;
        if (!is_true(station, "failing"))
            return false;
        has_failing = true;
    }
    return has_failing;
}

const char *sl_metrics_ailment(const sl_glance_t *glance)
{
    if (*glance->trouble)
        return glance->trouble;
    const sl_bytes_t status = sl_writer_bytes(&glance->status);
    if (sl_token_member(status, "stalled").type != MSGPACK_OBJECT_NIL)
        return "the daemon is stalled";
    if (!is_true(sl_token_find(status, "journal"), "ok"))
        return "the journal cannot be written";
    if (sl_token_member(status, "refusing").type != MSGPACK_OBJECT_NIL)
        return "the line refuses most of its boards";
    if (is_true(status, "unattended"))
        return "every saw is silent, and boards are waiting";
    return has_only_failing_saws(status) ? "every saw that takes boards keeps rejecting its plans" : NULL;
}
