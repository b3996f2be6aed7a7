/* An order that one run of a command fills, with no daemon. */
#ifndef SL_CLIENTS_SHARED_LOCAL_ORDER_H
#define SL_CLIENTS_SHARED_LOCAL_ORDER_H

#include "proto/cutlist/offer.h"

/* All zero is no order. */
typedef struct {
    sl_cutlist_t *list;
    sl_bytes_t name;  /* the file's, without folder and extension */
    int64_t *taken;   /* the amount of each piece */
    bool is_on_offer; /* to the job in progress */
} sl_local_order_t;

/* Borrows the path. Says the list's warnings, or why it is refused, on standard error. Returns 0 or a
 * negative errno. */
int sl_local_order_open(sl_local_order_t *self, const char *path, const char *command);
void sl_local_order_close(sl_local_order_t *self);

/* Supplies the pieces of a job that has none and names no other list. */
int sl_local_order_offer(sl_local_order_t *self, sl_order_policy_t policy, sl_ticket_t *ticket,
                         sl_refusal_t *refusal);

/* Counts the pieces of that job's plan, if they came from the order. */
void sl_local_order_take(sl_local_order_t *self, const sl_plan_t *plan);

#endif
