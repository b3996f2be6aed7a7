/* Orders that one run of a command fills, with no daemon. */
#ifndef SL_CLIENTS_ORDER_LOCAL_ORDERS_H
#define SL_CLIENTS_ORDER_LOCAL_ORDERS_H

#include "proto/order/offer.h"
#include "proto/settings/option.h"

/* The best that any board has done for a row. */
typedef enum { SL_NO_SUCH_STOCK, SL_TOO_SMALL, SL_LARGE_ENOUGH } sl_chance_t;

typedef struct {
    char name[SL_MAX_NAME + 1]; /* the file's, without folder and extension */
    sl_cutlist_t *list;
    sl_standing_t *rows;
    sl_chance_t *chances;
} sl_local_order_t;

/* All zero is no order. */
typedef struct {
    sl_local_order_t *items; /* as they are served */
    size_t count, capacity;
} sl_local_orders_t;

/* --material and --thickness, for an sl_stock_t. */
extern const sl_option_t sl_stock_options[];

/* Commas part the paths, unless the whole is that of a file. Says the lists' warnings, or why one is refused,
 * on standard error. Returns 0 or a negative errno; the orders are to be closed either way. */
int sl_local_orders_open(sl_local_orders_t *self, const char *paths, const sl_cutlist_settings_t *flags,
                         const char *command);
void sl_local_orders_close(sl_local_orders_t *self);

/* Supplies the pieces of a job that has none and names no other list. */
int sl_local_orders_offer(sl_local_orders_t *self, sl_order_policy_t policy, sl_ticket_t *ticket,
                          sl_refusal_t *refusal);

/* Counts the pieces of a job's plan, if they came from an offer. */
void sl_local_orders_take(const sl_ticket_t *ticket, const sl_plan_t *plan);

#endif
