/* An HTTP server, with or without TLS, with a thread for each connection. */
#ifndef SL_CLIENTS_MONITOR_HTTP_SERVER_H
#define SL_CLIENTS_MONITOR_HTTP_SERVER_H

#include "clients/monitor/http/exchange.h"

typedef void sl_handler_fn(void *context, sl_exchange_t *exchange);

/* Starts out zeroed but for the settings. */
typedef struct {
    sl_handler_fn *begin; /* sets max_content, once the headers of a POST are in */
    sl_handler_fn *handle;
    void *context;
    const char *certificate, *key; /* in PEM, for TLS; or NULL */
    bool has_logins;
    bool insecure;        /* serve others than this machine without TLS */
    bool insecure_logins; /* and take their passwords too */

    struct MHD_Daemon *daemon;
    unsigned port;
    char url[128];
} sl_http_t;

/* Listens on HOST:PORT, where port 0 leaves the choice to the system. Returns 0, or after saying why,
 * -EINVAL for settings that can never work or another negative errno. */
int sl_http_start(sl_http_t *self, const char *address);
void sl_http_stop(sl_http_t *self);

#endif
