/* The POSTs that change the line, each by one request to the daemon on behalf of a user. */
#ifndef SL_CLIENTS_MONITOR_ROUTES_ACTIONS_H
#define SL_CLIENTS_MONITOR_ROUTES_ACTIONS_H

#include "clients/monitor/routes/site.h"

typedef struct sl_action sl_action_t;

/* The action at a path, or NULL. */
const sl_action_t *sl_action_find(const char *path);

/* Whether its content is a file, and not a form. */
bool sl_action_takes_file(const sl_action_t *self);

void sl_action_serve(const sl_action_t *self, const sl_site_t *site, sl_exchange_t *exchange);

#endif
