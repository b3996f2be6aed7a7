#include "daemon/orders/claim.h"

#include "core/base/array.h"

int sl_claim_join(sl_claim_t *self, sl_order_t *order)
{
    if (!SL_APPEND(&self->orders, ((sl_claimed_order_t){order, .priority = order->precedence.priority})))
        return -ENOMEM;
    order->users++;
    return 0;
}

void sl_claim_free(sl_claim_t *self)
{
    sl_claim_end(self, false);
    for (size_t i = 0; i < self->orders.count; i++)
        self->orders.items[i].order->users--;
    free(self->orders.items);
    *self = (sl_claim_t){0};
}

sl_serial_group_t *sl_claim_group(const sl_claim_t *self)
{
    for (size_t i = 0; i < self->orders.count; i++) {
        sl_order_t *order = self->orders.items[i].order;
        if (order->list->has_quantities)
            return &order->group;
    }
    return NULL;
}

static void add_order(sl_offer_t *offer, sl_claimed_order_t *claimed)
{
    sl_order_t *order = claimed->order;
    pthread_mutex_lock(&order->lock);
    const size_t count = order->list->piece_count;
    sl_standing_t *rows = sl_array_new(count, sizeof *rows);
    for (size_t i = 0; rows && i < count; i++)
        rows[i] = (sl_standing_t){sl_balance_wanted(order->listed[i]), sl_balance_taken(order->listed[i]),
                                  order->listed[i]};
    if (rows)
        sl_offer_add(offer, order->name, claimed->priority, order->list, rows);
    offer->lacks_memory |= !rows;
    claimed->stack_returns = order->stack_returns;
    pthread_mutex_unlock(&order->lock);
    free(rows);
}

int sl_claim_offer(sl_claim_t *self, sl_ticket_t *ticket)
{
    sl_claim_end(self, false);
    sl_offer_t offer = {ticket, self->policy, self->has_several, .max_open = self->max_open};
    for (size_t i = 0; i < self->orders.count && !offer.is_full; i++)
        add_order(&offer, &self->orders.items[i]);
    if (sl_offer_close(&offer) < 0 ||
        !(self->shares = sl_array_new(ticket->job.piece_count, sizeof *self->shares)))
        return -ENOMEM;
    self->share_count = ticket->job.piece_count;
    sl_offer_cap_quantities(ticket);
    return 0;
}

static bool have_stacks_moved(const sl_claim_t *self, const sl_order_t *order)
{
    const sl_claimed_order_t *claimed = self->orders.items;
    while (claimed->order != order)
        claimed++;
    return claimed->stack_returns != order->stack_returns;
}

static bool claim_piece(sl_claim_t *self, const sl_piece_t *piece, const sl_placement_t *placement)
{
    sl_balance_t *balance = piece->listing->account;
    sl_share_t *share = &self->shares[placement->piece];
    const int64_t amount = sl_amount_placed(piece, placement);
    pthread_mutex_lock(&balance->order->lock);
    const bool is_left = sl_balance_taken(balance) < sl_balance_wanted(balance) &&
                         !(piece->stack && have_stacks_moved(self, balance->order));
    *share = (sl_share_t){balance, share->amount + amount, balance->ordered != SL_NO_LIMIT};
    balance->claimed += amount;
    pthread_mutex_unlock(&balance->order->lock);
    return is_left;
}

bool sl_claim_pieces(sl_claim_t *self, const sl_job_t *job, const sl_plan_t *plan)
{
    bool is_left = true;
    for (size_t i = 0; is_left && i < plan->placement_count; i++)
        is_left = claim_piece(self, &job->pieces[plan->placements[i].piece], &plan->placements[i]);
    if (!is_left)
        sl_claim_end(self, false);
    return is_left;
}

void sl_claim_end(sl_claim_t *self, bool is_stored)
{
    for (size_t i = 0; i < self->share_count; i++) {
        const sl_share_t *share = &self->shares[i];
        if (!share->balance)
            continue;
        pthread_mutex_lock(&share->balance->order->lock);
        share->balance->claimed -= share->amount;
        if (is_stored)
            share->balance->reserved += share->amount;
        pthread_mutex_unlock(&share->balance->order->lock);
    }
    free(self->shares);
    self->shares = NULL;
    self->share_count = 0;
}
