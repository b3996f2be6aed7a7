/* What the monitor knows of the line. Any thread may tell it or read it. */
#ifndef SL_CLIENTS_MONITOR_VIEW_H
#define SL_CLIENTS_MONITOR_VIEW_H

#include "clients/lib/client.h"
#include "clients/monitor/trend.h"

typedef struct sl_view sl_view_t;

/* The control endpoint is borrowed. NULL if memory is short. */
sl_view_t *sl_view_new(const char *control);
void sl_view_destroy(sl_view_t **self);

/* A reply to `status`, or why there was none. */
void sl_view_take_status(sl_view_t *self, sl_bytes_t status);
void sl_view_take_trouble(sl_view_t *self, const char *trouble);

/* A message from the daemon's PUB socket. */
void sl_view_take_published(sl_view_t *self, sl_bytes_t topic, sl_bytes_t message);

/* A reply to `report`; see sl_trend_add_history. */
void sl_view_take_history(sl_view_t *self, sl_bytes_t report, int64_t until);

/* One moment's copy. Its owner resets the status. */
typedef struct {
    char trouble[SL_MAX_TROUBLE]; /* why the daemon is unreachable; empty if it is not */
    sl_writer_t status;           /* empty if it is */
    sl_trend_totals_t totals;
} sl_glance_t;

sl_glance_t sl_view_glance(sl_view_t *self, bool is_brief);

/* As sl_brief_write_pieces, from the last status. */
bool sl_view_write_pieces(sl_view_t *self, const char *cutlist, sl_writer_t *out);

/* Writes the map that /api/line serves. For a brief status, see brief.h. */
void sl_view_write(sl_view_t *self, int minutes, bool is_brief, sl_writer_t *out);

#endif
