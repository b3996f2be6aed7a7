#include "clients/monitor/routes/routes.h"

#include "clients/monitor/assets.h"
#include "clients/monitor/routes/access.h"
#include "clients/monitor/routes/actions.h"
#include "clients/monitor/routes/queries.h"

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

/* The format that a path such as /plan.svg asks for, or NULL. */
static const sl_export_format_t *export_format_of(const char *path)
{
    static const char prefix[] = "/plan.";
    return strncmp(path, prefix, strlen(prefix)) == 0 ? sl_export_format_find(path + strlen(prefix)) : NULL;
}

typedef struct {
    const char *path;
    sl_route_fn *serve;
    bool is_post;
} route_t;

/* Besides these there are the actions, the exports and the page's files. */
static const route_t routes[] = {
    {"/", .serve = serve_page},
    {"/saw", .serve = serve_page},
    {"/board", .serve = serve_page},
    {"/orders", .serve = serve_page},
    {"/report", .serve = serve_page},
    {"/login", .serve = serve_page},
    {"/api/line", .serve = sl_serve_line},
    {"/api/pieces", .serve = sl_serve_pieces},
    {"/api/lookup", .serve = sl_serve_lookup},
    {"/api/find", .serve = sl_serve_find},
    {"/api/label", .serve = sl_serve_label},
    {"/api/skipped", .serve = sl_serve_skipped},
    {"/api/fetch", .serve = sl_serve_fetch},
    {"/api/report", .serve = sl_serve_report},
    {"/report.csv", .serve = sl_serve_report_csv},
    {"/metrics", .serve = sl_serve_metrics},
    {"/healthz", .serve = sl_serve_health},
    {"/api/session", .serve = sl_serve_session},
    {"/api/login", sl_serve_login, .is_post = true},
    {"/api/logout", sl_serve_logout, .is_post = true},
};

static const route_t *find_route(const char *path)
{
    for (size_t i = 0; i < sizeof routes / sizeof *routes; i++)
        if (strcmp(routes[i].path, path) == 0)
            return &routes[i];
    return NULL;
}

void sl_site_begin(void *context, sl_exchange_t *exchange)
{
    const sl_action_t *action = sl_action_find(exchange->path);
    exchange->max_content =
        action && sl_action_takes_file(action) ? sl_access_max_upload(context, exchange) : SL_MAX_FORM;
}

void sl_site_serve(void *context, sl_exchange_t *exchange)
{
    const route_t *route = find_route(exchange->path);
    const sl_action_t *action = sl_action_find(exchange->path);
    const sl_export_format_t *format = export_format_of(exchange->path);
    const bool needs_post = action || (route && route->is_post);
    if (exchange->is_post != needs_post) {
        const char *allowed = needs_post ? "POST" : "GET, HEAD";
        sl_exchange_say(exchange, MHD_HTTP_METHOD_NOT_ALLOWED, "This path takes only %s.", allowed);
        sl_exchange_set_header(exchange, MHD_HTTP_HEADER_ALLOW, "%s", allowed);
    } else if (route) {
        route->serve(context, exchange);
    } else if (action) {
        sl_action_serve(action, context, exchange);
    } else if (format) {
        sl_serve_export(context, exchange, format);
    } else {
        serve_asset(exchange, exchange->path + (*exchange->path == '/'));
    }
}
