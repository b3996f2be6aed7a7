/* A board's hold on its orders: it joins them, is offered what is left, and claims the pieces of its plan.
 * The daemon, `solve` and `replay` all fill orders through this. */
#ifndef SL_CORE_ORDER_CLAIM_H
#define SL_CORE_ORDER_CLAIM_H

#include <pthread.h>

#include "core/order/offer.h"
#include "core/solve.h"

typedef struct {
    sl_order_t *order;
    int64_t priority; /* as the board came */
    sl_rows_t *rows;  /* that the offer borrows, or NULL */
} sl_joined_order_t;

/* Its maker sets the first two. With no orders joined, it is that of a board with pieces of its own. */
typedef struct {
    sl_order_policy_t policy;
    pthread_mutex_t *lock; /* that guards the orders, or NULL if one thread has them */

    const sl_stock_t *stock; /* the board's */
    bool has_several;        /* lists open to it, of which it has joined those that wanted boards */
    int max_open;
    struct {
        sl_joined_order_t *items; /* as they are served */
        size_t count, capacity;
    } orders;
    sl_offer_t offer;
} sl_claim_t;

static inline bool sl_claim_is_for_orders(const sl_claim_t *self)
{
    return self->has_several || self->orders.count > 0;
}

/* Becomes a user of the orders that may want the board, whose stock it borrows. Returns 0 or -ENOMEM. */
int sl_claim_join(sl_claim_t *self, const sl_choice_t *choice, const sl_stock_t *stock);

/* Gives back any pieces that it holds, and offers the job those that are left now. Returns 0 or -ENOMEM. */
int sl_claim_offer(sl_claim_t *self, sl_job_t *job);

/* As sl_solve, but for what the orders have left, and it sets the plan's pieces aside. */
int sl_claim_solve(sl_claim_t *self, sl_job_t *job, sl_solve_options_t options, const sl_limits_t *limits,
                   sl_table_cache_t *cache, sl_plan_t **plan, sl_report_t *report);

/* Its pieces become reserved if the plan stands, and are otherwise left again. */
void sl_claim_end(sl_claim_t *self, bool stands);

/* Gives back its pieces, and leaves its orders. The job's pieces go with it. */
void sl_claim_free(sl_claim_t *self);

#endif
