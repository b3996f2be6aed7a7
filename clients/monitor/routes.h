/* What the monitor serves at each path. */
#ifndef SL_CLIENTS_MONITOR_ROUTES_H
#define SL_CLIENTS_MONITOR_ROUTES_H

#include "clients/monitor/http.h"
#include "clients/monitor/view.h"

/* Shared by the connections' threads, and never changed. */
typedef struct {
    sl_view_t *view;
    const char *control;
    sl_client_t client; /* each request to the daemon uses a copy */
} sl_site_t;

/* Its context is a site. */
sl_handler_fn sl_site_serve;

#endif
