/* What the monitor serves at each path. */
#ifndef SL_CLIENTS_MONITOR_ROUTES_ROUTES_H
#define SL_CLIENTS_MONITOR_ROUTES_ROUTES_H

#include "clients/monitor/routes/site.h"

/* The context of each is a site. */
sl_handler_fn sl_site_begin, sl_site_serve;

#endif
