/* The line in Prometheus's text format, and as one verdict. */
#ifndef SL_CLIENTS_MONITOR_METRICS_H
#define SL_CLIENTS_MONITOR_METRICS_H

#include "clients/monitor/view.h"

void sl_metrics_write(const sl_glance_t *glance, sl_writer_t *out);

/* Why the line cannot plan a board now, or NULL. */
const char *sl_metrics_ailment(const sl_glance_t *glance);

#endif
