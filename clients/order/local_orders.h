/* Orders that one run of a command fills, with no daemon. */
#ifndef SL_CLIENTS_ORDER_LOCAL_ORDERS_H
#define SL_CLIENTS_ORDER_LOCAL_ORDERS_H

#include "proto/cutlist/cutlist.h"
#include "proto/job/admission.h"
#include "proto/settings/option.h"

/* The best that any board has done for a row. */
typedef enum { SL_NO_SUCH_STOCK, SL_TOO_SMALL, SL_LARGE_ENOUGH } sl_chance_t;

typedef struct {
    sl_order_t order;           /* first, so that a choice's order is this */
    char name[SL_MAX_NAME + 1]; /* the file's, without folder and extension */
    sl_cutlist_t *list;
    sl_chance_t chances[SL_MAX_PIECE_TYPES];
} sl_local_order_t;

/* All zero is no order. */
typedef struct {
    sl_order_t **items; /* as they are served */
    size_t count, capacity;
} sl_local_orders_t;

/* --material and --thickness, for an sl_stock_t. */
extern const sl_option_t sl_stock_options[];

/* Commas part the paths, unless the whole is that of a file. Says the lists' warnings, or why one is refused,
 * on standard error. Returns 0 or a negative errno; the orders are to be closed either way. */
int sl_local_orders_open(sl_local_orders_t *self, const char *paths, const sl_cutlist_settings_t *flags,
                         const char *command);
void sl_local_orders_close(sl_local_orders_t *self);

/* All, or the one that the job names. */
sl_choice_t sl_local_orders_choose(const sl_local_orders_t *self, const sl_ticket_t *ticket);

/* Fits the ticket to the rules. If it has no pieces and names no other list, the claim joins the orders.
 * Returns 0, or a negative errno and the refusal; the claim is to be freed either way. */
int sl_local_orders_admit(sl_local_orders_t *self, sl_ticket_t *ticket, const sl_saw_rules_t *rules,
                          sl_claim_t *claim, sl_refusal_t *refusal);

#endif
