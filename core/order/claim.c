#include "core/order/claim.h"

#include <errno.h>

#include "core/base/array.h"

static void lock(const sl_claim_t *self)
{
    if (self->lock)
        pthread_mutex_lock(self->lock);
}

static void unlock(const sl_claim_t *self)
{
    if (self->lock)
        pthread_mutex_unlock(self->lock);
}

/* An order that has only its pieces with no quantity left must not keep another from the saw. */
int sl_claim_join(sl_claim_t *self, const sl_choice_t *choice, const sl_stock_t *stock)
{
    self->stock = stock;
    self->has_several = choice->count != 1;
    self->max_open = self->has_several ? choice->max_open : 0;
    for (int are_complete = 0; are_complete <= 1; are_complete++) {
        for (size_t i = 0; i < choice->count; i++) {
            sl_order_t *order = choice->orders[i];
            if (sl_order_is_complete(order) != are_complete ||
                (self->has_several && !sl_order_wants_board(order, stock) &&
                 !sl_order_wants_board(order, &choice->usual)))
                continue;
            if (!SL_APPEND(&self->orders, ((sl_joined_order_t){order, .priority = order->priority})))
                return -ENOMEM;
            order->users++;
        }
    }
    return 0;
}

static void withdraw_offer(sl_claim_t *self)
{
    sl_claim_end(self, false);
    sl_offer_free(&self->offer);
    for (size_t i = 0; i < self->orders.count; i++) {
        if (self->orders.items[i].rows)
            self->orders.items[i].rows->offers--;
        self->orders.items[i].rows = NULL;
    }
}

int sl_claim_offer(sl_claim_t *self, sl_job_t *job)
{
    if (!sl_claim_is_for_orders(self))
        return 0;
    withdraw_offer(self);
    self->offer = (sl_offer_t){job, self->stock, self->policy, self->has_several, .max_open = self->max_open};
    lock(self);
    for (size_t i = 0; i < self->orders.count && !self->offer.is_full; i++) {
        sl_joined_order_t *joined = &self->orders.items[i];
        joined->rows = joined->order->rows;
        joined->rows->offers++;
        sl_offer_add(&self->offer, joined->order, joined->priority);
    }
    unlock(self);
    return sl_offer_close(&self->offer, job);
}

/* A total may be passed by less than one piece. */
static bool is_still_due(const sl_share_t *share)
{
    const sl_order_t *order = share->order;
    const sl_progress_t *progress = sl_order_progress_of(order, share->row, share->place);
    const size_t row = progress ? (size_t)(progress - order->progress) : SIZE_MAX;
    return row < order->rows->count && share->amount - share->last_amount < sl_order_unclaimed(order, row) &&
           (!share->piece.stack || share->stack_returns == order->stack_returns);
}

/* Returns false, holding nothing, if a piece is no longer left, or may no longer be the next of its stack. */
static bool take(sl_claim_t *self, const sl_plan_t *plan)
{
    sl_share_t *shares = self->offer.shares.items;
    const size_t count = self->offer.shares.count;
    for (size_t i = 0; count > 0 && i < plan->placement_count; i++) {
        sl_share_t *share = &shares[plan->placements[i].piece];
        share->last_amount = sl_amount_placed(&share->piece, &plan->placements[i]);
        share->amount += share->last_amount;
    }
    bool is_due = true;
    lock(self);
    for (size_t i = 0; i < count; i++)
        is_due &= shares[i].amount == 0 || is_still_due(&shares[i]);
    for (size_t i = 0; i < count; i++)
        if (shares[i].amount *= is_due)
            sl_order_progress_of(shares[i].order, shares[i].row, shares[i].place)->claimed +=
                shares[i].amount;
    unlock(self);
    return is_due;
}

/* Boards with quantities to share take turns, so a plan is made again only if a list was edited during the
 * search, or pieces of a stack came back. */
int sl_claim_solve(sl_claim_t *self, sl_job_t *job, sl_solve_options_t options, const sl_limits_t *limits,
                   sl_table_cache_t *cache, sl_plan_t **plan, sl_report_t *report)
{
    options.is_order |= sl_claim_is_for_orders(self);
    for (;; sl_plan_destroy(plan)) {
        int error = sl_claim_offer(self, job);
        if (error || (error = sl_solve(job, &options, limits, cache, plan, report)))
            return error;
        if (self->offer.why_none)
            (*plan)->note = self->offer.why_none;
        if (take(self, *plan))
            return 0;
    }
}

void sl_claim_end(sl_claim_t *self, bool stands)
{
    lock(self);
    for (size_t i = 0; i < self->offer.shares.count; i++) {
        sl_share_t *share = &self->offer.shares.items[i];
        if (share->amount == 0)
            continue;
        sl_progress_t *progress = sl_order_progress_of(share->order, share->row, share->place);
        progress->claimed -= share->amount;
        if (stands)
            progress->reserved += share->amount;
        share->amount = 0;
    }
    unlock(self);
}

void sl_claim_free(sl_claim_t *self)
{
    withdraw_offer(self);
    for (size_t i = 0; i < self->orders.count; i++)
        self->orders.items[i].order->users--;
    free(self->orders.items);
    *self = (sl_claim_t){0};
}
