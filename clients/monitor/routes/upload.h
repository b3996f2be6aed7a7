/* A cut list that is posted: the file is the content, and the query has its name and settings. */
#ifndef SL_CLIENTS_MONITOR_ROUTES_UPLOAD_H
#define SL_CLIENTS_MONITOR_ROUTES_UPLOAD_H

#include "clients/monitor/routes/site.h"

/* Adds the fields of `put_cutlist` to a request. Returns false after refusing the upload. */
bool sl_upload_take(sl_exchange_t *exchange, sl_writer_t *request);

/* Answers with how the list of such a request is understood. The monitor reads it, and the daemon is not
 * asked. */
void sl_upload_preview(const sl_site_t *site, sl_exchange_t *exchange, const sl_writer_t *request);

#endif
