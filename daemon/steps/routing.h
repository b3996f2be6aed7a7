/* Which saw gets a board, and which orders it is cut for. */
#ifndef SL_DAEMON_STEPS_ROUTING_H
#define SL_DAEMON_STEPS_ROUTING_H

#include "daemon/jobs/in_progress.h"
#include "daemon/orders/choice.h"

typedef struct {
    const sl_stations_t *stations;
    const sl_orders_t *orders;
} sl_routing_t;

typedef struct {
    sl_station_t *station;
    sl_choice_t choice; /* has no orders for a job with pieces of its own */
} sl_route_t;

/* Also fits the ticket to that saw. `rejected_by` names a saw to avoid, or is empty. Returns 0 and the route,
 * or a negative errno and the refusal. */
int sl_route_job(const sl_routing_t *routing, sl_ticket_t *ticket, const char *rejected_by, sl_route_t *out,
                 sl_refusal_t *refusal);

#endif
