/* Which saw gets a board, and which orders it is cut for. */
#ifndef SL_DAEMON_STEPS_ROUTING_H
#define SL_DAEMON_STEPS_ROUTING_H

#include "daemon/jobs/in_progress.h"
#include "daemon/orders/selection.h"

typedef struct {
    const sl_stations_t *stations;
    const sl_orders_t *orders;
} sl_routing_t;

/* Also fits the ticket to that saw, and joins the claim to its orders if it has no pieces. `rejected_by`
 * names a saw to avoid, or is empty. Returns 0, or a negative errno and the refusal; the claim is to be freed
 * either way. */
int sl_route_job(const sl_routing_t *routing, sl_ticket_t *ticket, const char *rejected_by,
                 sl_station_t **out, sl_claim_t *claim, sl_refusal_t *refusal);

#endif
