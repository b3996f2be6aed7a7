/* Logging in and out, and the checks that every POST has to pass. */
#ifndef SL_CLIENTS_MONITOR_ROUTES_ACCESS_H
#define SL_CLIENTS_MONITOR_ROUTES_ACCESS_H

#include "clients/monitor/routes/site.h"

sl_route_fn sl_serve_session, sl_serve_login, sl_serve_logout;

/* Returns the user once the cookie and the token are right, or false after refusing the request. */
bool sl_access_identify(const sl_site_t *site, sl_exchange_t *exchange, sl_user_t *out);

/* Returns false after refusing a request whose content was too large. */
bool sl_access_check_size(sl_exchange_t *exchange);

/* Only an operator is trusted with the memory that an upload takes. */
size_t sl_access_max_upload(const sl_site_t *site, const sl_exchange_t *exchange);

#endif
