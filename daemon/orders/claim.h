/* A board's hold on its orders. The socket thread says which they are. A worker then takes their offer
 * before its search, and claims the plan's pieces after. */
#ifndef SL_DAEMON_ORDERS_CLAIM_H
#define SL_DAEMON_ORDERS_CLAIM_H

#include "daemon/orders/order.h"

typedef struct {
    sl_order_t *order;
    int64_t priority;      /* as the board came */
    int64_t stack_returns; /* the order's, at the offer */
} sl_claimed_order_t;

typedef struct {
    sl_balance_t *balance;
    int64_t amount;
    bool is_limited;
} sl_share_t;

/* All zero is that of a board with pieces of its own. */
typedef struct {
    bool has_several; /* lists open to it, of which it has joined those that wanted boards */
    int max_open;
    sl_order_policy_t policy;
    struct {
        sl_claimed_order_t *items; /* as they are served */
        size_t count, capacity;
    } orders;
    sl_share_t *shares; /* one for each piece that was offered */
    size_t share_count;
} sl_claim_t;

static inline bool sl_claim_is_for_orders(const sl_claim_t *self)
{
    return self->has_several || self->orders.count > 0;
}

/* Adds an order behind the others, and is its user from now on. Returns 0 or -ENOMEM. */
int sl_claim_join(sl_claim_t *self, sl_order_t *order);

/* Returns its pieces, and leaves its orders. */
void sl_claim_free(sl_claim_t *self);

/* The group in which the board has to wait for its turn, or NULL. */
sl_serial_group_t *sl_claim_group(const sl_claim_t *self);

/* Returns any pieces that it holds, and gives the ticket those that are left now. Returns 0 or -ENOMEM. */
int sl_claim_offer(sl_claim_t *self, sl_ticket_t *ticket);

/* Sets the plan's pieces aside. Returns false, holding none, if they are no longer left, or may no longer be
 * the next of their stacks. */
bool sl_claim_pieces(sl_claim_t *self, const sl_job_t *job, const sl_plan_t *plan);

/* Its pieces are reserved if the plan is stored, and otherwise left again. */
void sl_claim_end(sl_claim_t *self, bool is_stored);

#endif
