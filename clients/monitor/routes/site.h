/* What every route works with. */
#ifndef SL_CLIENTS_MONITOR_ROUTES_SITE_H
#define SL_CLIENTS_MONITOR_ROUTES_SITE_H

#include "clients/lib/client.h"
#include "clients/monitor/http/server.h"
#include "clients/monitor/logins/logins.h"
#include "clients/monitor/view.h"

/* An upload has to fit into one message to the daemon, with its name and settings. */
enum { SL_MAX_UPLOAD = 1000 * 1000, SL_MAX_FORM = 4096 };

/* Shared by the connections' threads, and never changed. */
typedef struct {
    const sl_http_t *http;
    sl_view_t *view;
    sl_logins_t *logins; /* NULL if the monitor only reads */
    const char *control;
    sl_client_t client; /* each request to the daemon uses a copy */
} sl_site_t;

typedef void sl_route_fn(const sl_site_t *site, sl_exchange_t *exchange);

/* Makes a request of the daemon, and frees it. Returns 0 or the error of sl_request_make; the reply, if one
 * came; and after an error, its cause. */
int sl_site_ask(const sl_site_t *self, sl_writer_t *request, sl_writer_t *reply,
                char trouble[SL_MAX_TROUBLE]);

/* Appends a POST's JSON object as MessagePack. Returns false after refusing the request. */
bool sl_site_read_form(sl_exchange_t *exchange, sl_writer_t *out);

#endif
