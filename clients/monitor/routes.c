#include "clients/monitor/routes.h"

#include <inttypes.h>

#include "clients/export/formats.h"
#include "clients/lib/request.h"
#include "clients/monitor/assets.h"
#include "clients/monitor/metrics.h"
#include "proto/codec/json.h"
#include "proto/codec/message.h"
#include "proto/codec/token.h"

enum { DEFAULT_MINUTES = 5 };

typedef void route_fn(const sl_site_t *site, sl_exchange_t *exchange);

static const char *asset_media_type(const char *name)
{
    static const char *const types[][2] = {
        {".html", "text/html; charset=utf-8"},
        {".css", "text/css; charset=utf-8"},
        {".js", "text/javascript; charset=utf-8"},
        {".svg", "image/svg+xml"},
    };
    const char *extension = strrchr(name, '.');
    for (size_t i = 0; extension && i < sizeof types / sizeof *types; i++)
        if (strcmp(extension, types[i][0]) == 0)
            return types[i][1];
    return "application/octet-stream";
}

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

/* Frees the message. */
static void answer_json(sl_exchange_t *exchange, sl_writer_t *message)
{
    exchange->type = "application/json";
    if (message->failed || sl_msgpack_to_json(sl_writer_bytes(message), &exchange->body) < 0)
        sl_exchange_say(exchange, MHD_HTTP_BAD_GATEWAY, "The daemon's message cannot be read.");
    sl_writer_reset(message);
}

/* Frees the request. Returns the reply, or an empty one after answering with the cause. */
static sl_writer_t ask_daemon(const sl_site_t *site, sl_exchange_t *exchange, sl_writer_t *request)
{
    sl_client_t client = site->client;
    sl_link_t *link = NULL;
    sl_bytes_t bytes;
    sl_writer_t reply = {0};
    int error = sl_link_new(&client, ZMQ_REQ, site->control, &link);
    if (!error)
        error = sl_request_make(link, request, &bytes);
    if (error)
        sl_exchange_say(exchange, error == -EINVAL ? MHD_HTTP_BAD_REQUEST : MHD_HTTP_SERVICE_UNAVAILABLE,
                        "%s", client.trouble);
    else
        sl_write_raw(&reply, bytes.data, bytes.size);
    exchange->body.failed |= reply.failed;
    sl_link_destroy(&link);
    sl_writer_reset(request);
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
        answer_json(exchange, &reply);
}

static void serve_line(const sl_site_t *site, sl_exchange_t *exchange)
{
    int64_t minutes = DEFAULT_MINUTES;
    if (!read_whole(exchange, "minutes", 1, SL_TREND_MINUTES, &minutes))
        return;
    sl_writer_t line = {0};
    sl_view_write(site->view, (int)minutes, &line);
    answer_json(exchange, &line);
}

static void serve_lookup(const sl_site_t *site, sl_exchange_t *exchange)
{
    sl_writer_t request = request_with("lookup", exchange, "id");
    relay(site, exchange, &request);
}

static void serve_fetch(const sl_site_t *site, sl_exchange_t *exchange)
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

/* The format that a path such as /plan.svg asks for, or NULL. */
static const sl_export_format_t *export_format_of(const char *path)
{
    static const char prefix[] = "/plan.";
    return strncmp(path, prefix, strlen(prefix)) == 0 ? sl_export_format_find(path + strlen(prefix)) : NULL;
}

static void write_export(sl_exchange_t *exchange, const sl_export_format_t *format,
                         const sl_decoded_plan_t *plan, int64_t cut)
{
    exchange->type = format->media_type;
    if (format->write == sl_export_svg && sl_exchange_argument(exchange, "cut"))
        sl_export_svg_step(plan, (size_t)cut, &exchange->body);
    else
        format->write(plan, &exchange->body);
}

static void serve_export(const sl_site_t *site, sl_exchange_t *exchange, const sl_export_format_t *format)
{
    int64_t cut = 0;
    if (!read_whole(exchange, "cut", 0, INT32_MAX, &cut))
        return;
    sl_writer_t request = request_with("lookup", exchange, "id");
    sl_writer_t reply = ask_daemon(site, exchange, &request);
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
            write_export(exchange, format, &plan, cut);
        sl_message_close(&root);
    }
    sl_writer_reset(&reply);
}

static void serve_metrics(const sl_site_t *site, sl_exchange_t *exchange)
{
    sl_glance_t glance = sl_view_glance(site->view);
    exchange->type = "text/plain; version=0.0.4; charset=utf-8";
    sl_metrics_write(&glance, &exchange->body);
    sl_writer_reset(&glance.status);
}

static void serve_health(const sl_site_t *site, sl_exchange_t *exchange)
{
    sl_glance_t glance = sl_view_glance(site->view);
    const char *ailment = sl_metrics_ailment(&glance);
    sl_exchange_say(exchange, ailment ? MHD_HTTP_SERVICE_UNAVAILABLE : MHD_HTTP_OK, "%s",
                    ailment ? ailment : "ok");
    sl_writer_reset(&glance.status);
}

static void serve_asset(sl_exchange_t *exchange, const char *name)
{
    const sl_asset_t *asset = sl_assets;
    while (asset->name && strcmp(asset->name, name) != 0)
        asset++;
    if (!asset->name) {
        sl_exchange_say(exchange, MHD_HTTP_NOT_FOUND, "There is no such page.");
        return;
    }
    exchange->type = asset_media_type(name);
    sl_write_raw(&exchange->body, (const char *)asset->data, asset->size);
}

/* The page's script chooses the view by its path. */
static void serve_page(const sl_site_t *site, sl_exchange_t *exchange)
{
    (void)site;
    serve_asset(exchange, "page.html");
}

void sl_site_serve(void *context, sl_exchange_t *exchange)
{
    static const struct {
        const char *path;
        route_fn *serve;
    } routes[] = {
        {"/", serve_page},           {"/saw", serve_page},          {"/board", serve_page},
        {"/api/line", serve_line},   {"/api/lookup", serve_lookup}, {"/api/fetch", serve_fetch},
        {"/metrics", serve_metrics}, {"/healthz", serve_health},
    };
    for (size_t i = 0; i < sizeof routes / sizeof *routes; i++) {
        if (strcmp(exchange->path, routes[i].path) == 0) {
            routes[i].serve(context, exchange);
            return;
        }
    }
    const sl_export_format_t *format = export_format_of(exchange->path);
    if (format)
        serve_export(context, exchange, format);
    else
        serve_asset(exchange, exchange->path + (*exchange->path == '/'));
}
