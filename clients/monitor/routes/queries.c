#include "clients/monitor/routes/queries.h"

#include <inttypes.h>

#include "clients/export/labels/labels.h"
#include "clients/lib/request.h"
#include "clients/monitor/metrics.h"
#include "clients/report/csv.h"
#include "proto/codec/message.h"
#include "proto/codec/token.h"

enum { DEFAULT_MINUTES = 5 };

/* Leaves *out alone if the query has no such value. Returns false after refusing a bad one. */
static bool read_whole(sl_exchange_t *exchange, const char *name, int64_t min, int64_t max, int64_t *out)
{
    const char *text = sl_exchange_argument(exchange, name);
    char *end = NULL;
    const int64_t number = text ? strtoll(text, &end, 10) : *out;
    if (number < min || number > max || (text && (end == text || *end))) {
        sl_exchange_say(exchange, MHD_HTTP_BAD_REQUEST,
                        "%s must be a whole number from %" PRId64 " to %" PRId64, name, min, max);
        return false;
    }
    *out = number;
    return true;
}

/* Frees the request. Returns the reply, or an empty one after answering with the cause. */
static sl_writer_t ask_daemon(const sl_site_t *site, sl_exchange_t *exchange, sl_writer_t *request)
{
    char trouble[SL_MAX_TROUBLE];
    sl_writer_t reply = {0};
    const int error = sl_site_ask(site, request, &reply, trouble);
    if (error) {
        sl_exchange_say(exchange, error == -EINVAL ? MHD_HTTP_BAD_REQUEST : MHD_HTTP_SERVICE_UNAVAILABLE,
                        "%s", trouble);
        sl_writer_reset(&reply);
    }
    return reply;
}

/* A request that takes one text from the query. The daemon judges it. */
static sl_writer_t request_with(const char *op, const sl_exchange_t *exchange, const char *name)
{
    sl_writer_t request = sl_request_new(op);
    sl_write_member(&request, name);
    sl_write_text(&request, sl_exchange_argument(exchange, name));
    return request;
}

static void relay(const sl_site_t *site, sl_exchange_t *exchange, sl_writer_t *request)
{
    sl_writer_t reply = ask_daemon(site, exchange, request);
    if (reply.buffer.size > 0)
        sl_exchange_answer(exchange, &reply);
}

void sl_serve_line(const sl_site_t *site, sl_exchange_t *exchange)
{
    int64_t minutes = DEFAULT_MINUTES, is_brief = 0;
    if (!read_whole(exchange, "minutes", 1, SL_TREND_MINUTES, &minutes) ||
        !read_whole(exchange, "brief", 0, 1, &is_brief))
        return;
    sl_writer_t line = {0};
    sl_view_write(site->view, (int)minutes, is_brief, &line);
    sl_exchange_answer(exchange, &line);
}

void sl_serve_pieces(const sl_site_t *site, sl_exchange_t *exchange)
{
    const char *cutlist = sl_exchange_argument(exchange, "cutlist");
    sl_glance_t glance = sl_view_glance(site->view, true);
    sl_writer_t reply = {0};
    if (!cutlist)
        sl_exchange_say(exchange, MHD_HTTP_BAD_REQUEST, "cutlist is required");
    else if (*glance.trouble)
        sl_exchange_say(exchange, MHD_HTTP_SERVICE_UNAVAILABLE, "%s", glance.trouble);
    else if (!sl_view_write_pieces(site->view, cutlist, &reply))
        sl_exchange_say(exchange, MHD_HTTP_NOT_FOUND, "The line has no cut list of this name.");
    else
        sl_exchange_answer(exchange, &reply);
    sl_writer_reset(&glance.status);
}

/* Returns the reply, or an empty one after answering with the cause. */
static sl_writer_t look_up(const sl_site_t *site, sl_exchange_t *exchange)
{
    int64_t attempt = 0;
    if (sl_exchange_argument(exchange, "attempt") && !read_whole(exchange, "attempt", 1, INT32_MAX, &attempt))
        return (sl_writer_t){0};
    sl_writer_t request = request_with("lookup", exchange, "id");
    if (attempt > 0) {
        sl_write_member(&request, "attempt");
        sl_write_int(&request, attempt);
    }
    return ask_daemon(site, exchange, &request);
}

void sl_serve_lookup(const sl_site_t *site, sl_exchange_t *exchange)
{
    sl_writer_t reply = look_up(site, exchange);
    if (reply.buffer.size > 0)
        sl_exchange_answer(exchange, &reply);
}

void sl_serve_find(const sl_site_t *site, sl_exchange_t *exchange)
{
    sl_writer_t request = request_with("find", exchange, "text");
    relay(site, exchange, &request);
}

void sl_serve_skipped(const sl_site_t *site, sl_exchange_t *exchange)
{
    sl_writer_t request = request_with("settle", exchange, "station"); /* with no result, it only lists */
    relay(site, exchange, &request);
}

void sl_serve_fetch(const sl_site_t *site, sl_exchange_t *exchange)
{
    int64_t after = 0;
    if (!read_whole(exchange, "after", 0, (int64_t)SL_MAX_WHOLE, &after))
        return;
    sl_writer_t request = request_with("fetch", exchange, "station");
    sl_write_member(&request, "after");
    sl_write_int(&request, after);
    sl_write_member(&request, "limit");
    sl_write_int(&request, 1);
    sl_write_member(&request, "observe");
    sl_write_bool(&request, true);
    relay(site, exchange, &request);
}

/* Returns the reply, or an empty one after answering with the cause. */
static sl_writer_t ask_for_report(const sl_site_t *site, sl_exchange_t *exchange)
{
    static const char *const bounds[][2] = {{"from", "from_unix_ms"}, {"to", "to_unix_ms"}};
    sl_writer_t request = request_with("report", exchange, "by");
    for (size_t i = 0; i < sizeof bounds / sizeof *bounds; i++) {
        int64_t time = 0;
        if (!read_whole(exchange, bounds[i][0], 0, (int64_t)SL_MAX_WHOLE, &time)) {
            sl_writer_reset(&request);
            return (sl_writer_t){0};
        }
        if (sl_exchange_argument(exchange, bounds[i][0])) {
            sl_write_member(&request, bounds[i][1]);
            sl_write_int(&request, time);
        }
    }
    return ask_daemon(site, exchange, &request);
}

void sl_serve_report(const sl_site_t *site, sl_exchange_t *exchange)
{
    sl_writer_t reply = ask_for_report(site, exchange);
    if (reply.buffer.size > 0)
        sl_exchange_answer(exchange, &reply);
}

void sl_serve_report_csv(const sl_site_t *site, sl_exchange_t *exchange)
{
    sl_writer_t reply = ask_for_report(site, exchange);
    if (reply.buffer.size == 0)
        return;
    exchange->type = "text/csv; charset=utf-8";
    if (sl_report_write_csv(sl_writer_bytes(&reply), &exchange->body) < 0)
        sl_exchange_say(exchange, MHD_HTTP_BAD_GATEWAY, "The daemon's message cannot be read.");
    sl_writer_reset(&reply);
}

static const char *argument_of(const void *exchange, const char *name)
{
    return sl_exchange_argument(exchange, name);
}

typedef struct {
    const sl_export_format_t *format;
    int64_t cut;
} export_t;

static void write_export(sl_exchange_t *exchange, const sl_decoded_plan_t *plan, const void *context)
{
    const export_t *export = context;
    const sl_export_format_t *format = export->format;
    sl_export_settings_t settings;
    sl_refusal_t refusal = {0};
    exchange->type = format->media_type;
    if (format->write == sl_export_svg && sl_exchange_argument(exchange, "cut")) {
        sl_export_svg_step(plan, (size_t) export->cut, &exchange->body);
    } else if (sl_export_settings_read(argument_of, exchange, &settings, &refusal) < 0) {
        sl_exchange_say(exchange, MHD_HTTP_BAD_REQUEST, "%s %s", refusal.field, refusal.message);
    } else {
        const int error = sl_export_write(format, plan, &settings, &exchange->body, &refusal);
        if (error)
            sl_exchange_say(exchange,
                            error == -EINVAL ? MHD_HTTP_UNPROCESSABLE_CONTENT : MHD_HTTP_SERVICE_UNAVAILABLE,
                            "%s", refusal.message);
        else
            exchange->policy = sl_export_policy(format);
    }
}

static void write_labelled(sl_exchange_t *exchange, const sl_decoded_plan_t *plan, const void *context)
{
    const int64_t *number = context;
    const sl_mark_t *mark = NULL;
    if (sl_labels_find(plan, (size_t)*number, &mark, &(sl_refusal_t){0}) < 0 || !mark) {
        sl_exchange_say(exchange, MHD_HTTP_NOT_FOUND, "The plan has no label with this number.");
        return;
    }
    sl_writer_t reply = {0};
    sl_write_member(&reply, mark->name ? "placement" : "offcut");
    sl_write_int(&reply, mark - (mark->name ? plan->pieces.items : plan->offcuts.items));
    sl_exchange_answer(exchange, &reply);
}

/* Answers from the plan that the query names. */
static void serve_plan(const sl_site_t *site, sl_exchange_t *exchange,
                       void (*answer)(sl_exchange_t *, const sl_decoded_plan_t *, const void *),
                       const void *context)
{
    sl_writer_t reply = look_up(site, exchange);
    if (reply.buffer.size == 0)
        return;
    sl_refusal_t refusal = {0};
    sl_node_t root;
    sl_decoded_plan_t plan;
    if (sl_message_open(sl_token_find(sl_writer_bytes(&reply), "plan"), &refusal, &root) < 0) {
        sl_exchange_say(exchange, MHD_HTTP_NOT_FOUND, "The journal has no plan with this id.");
    } else {
        if (sl_plan_decode(&root, &plan) < 0)
            sl_exchange_say(exchange, MHD_HTTP_BAD_GATEWAY, "%s %s", refusal.field, refusal.message);
        else
            answer(exchange, &plan, context);
        sl_message_close(&root);
    }
    sl_writer_reset(&reply);
}

void sl_serve_export(const sl_site_t *site, sl_exchange_t *exchange, const sl_export_format_t *format)
{
    export_t export = {.format = format};
    if (read_whole(exchange, "cut", 0, INT32_MAX, &export.cut))
        serve_plan(site, exchange, write_export, &export);
}

void sl_serve_label(const sl_site_t *site, sl_exchange_t *exchange)
{
    int64_t number = 0;
    if (read_whole(exchange, "number", 1, INT32_MAX, &number))
        serve_plan(site, exchange, write_labelled, &number);
}

void sl_serve_metrics(const sl_site_t *site, sl_exchange_t *exchange)
{
    sl_glance_t glance = sl_view_glance(site->view, false);
    exchange->type = "text/plain; version=0.0.4; charset=utf-8";
    sl_metrics_write(&glance, &exchange->body);
    sl_writer_reset(&glance.status);
}

void sl_serve_health(const sl_site_t *site, sl_exchange_t *exchange)
{
    sl_glance_t glance = sl_view_glance(site->view, true);
    const char *ailment = sl_metrics_ailment(&glance);
    sl_exchange_say(exchange, ailment ? MHD_HTTP_SERVICE_UNAVAILABLE : MHD_HTTP_OK, "%s",
                    ailment ? ailment : "ok");
    sl_writer_reset(&glance.status);
}
