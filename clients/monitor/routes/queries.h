/* The GETs that ask the daemon or the view. None needs a login. */
#ifndef SL_CLIENTS_MONITOR_ROUTES_QUERIES_H
#define SL_CLIENTS_MONITOR_ROUTES_QUERIES_H

#include "clients/export/formats.h"
#include "clients/monitor/routes/site.h"

sl_route_fn sl_serve_line, sl_serve_pieces, sl_serve_lookup, sl_serve_find, sl_serve_label, sl_serve_skipped,
    sl_serve_fetch, sl_serve_report, sl_serve_report_csv, sl_serve_metrics, sl_serve_health;

void sl_serve_export(const sl_site_t *site, sl_exchange_t *exchange, const sl_export_format_t *format);

#endif
