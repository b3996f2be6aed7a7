#include "core/order/offer.h"

#include <errno.h>
#include <stdio.h>

#include "core/base/array.h"

/* Orders are added until there are this many rows. Later ones would get no time, and only swell the plan. */
enum { ENOUGH_ROWS = 600 };

/* A plan may hold all that is offered of this piece and still not finish its row. */
static bool may_fall_short(const sl_piece_t *piece, int64_t left)
{
    return sl_amount_is_total(piece) && piece->quantity <= (left - 1) / piece->size[sl_amount_side(piece)];
}

/* Gives each row's piece with the quantity that is due. A stack stops at a row that this board cannot finish.
 */
static void count_what_is_due(sl_offer_t *self, const sl_order_t *order, sl_piece_t *due)
{
    const size_t count = order->rows->count;
    for (size_t i = 0; i < count; i++) {
        due[i] = order->rows->items[i].piece;
        due[i].quantity = sl_amount_as_count(&due[i], sl_order_unclaimed(order, i));
    }
    for (size_t i = 0; i < count; i++) {
        const int64_t left = sl_order_unclaimed(order, i);
        const bool matches = sl_stock_matches(&order->rows->items[i].stock, self->stock);
        self->has_match |= matches;
        self->has_wanted_match |= matches && left > 0;
        if (due[i].quantity > 0 && (!matches || may_fall_short(&due[i], left)))
            sl_end_stack(due[i].stack, due + i + 1, count - i - 1);
    }
}

/* One that is too large stays if it holds up a stack. */
static bool is_worth_offering(const sl_offer_t *self, const sl_piece_t *due)
{
    return !self->has_several || (due->quantity > 0 && (due->stack || sl_piece_fits(due, self->job->board)));
}

/* Two orders' stacks of one name are two stacks, so the later is called LIST/STACK. */
static void rename_shared_stack(sl_offer_t *self, sl_share_t *share, size_t earlier_shares)
{
    bool is_shared = false;
    for (size_t i = 0; share->piece.stack && !is_shared && i < earlier_shares; i++)
        is_shared = self->shares.items[i].piece.stack &&
                    strcmp(self->shares.items[i].piece.stack, share->piece.stack) == 0;
    if (!is_shared)
        return;
    char name[SL_MAX_NAME + 2] = "";
    snprintf(name, sizeof name, "%s/%s", share->order->name, share->piece.stack);
    size_t end = SL_MAX_NAME;
    while (((unsigned char)name[end] & 0xc0) == 0x80) /* not within a character */
        end--;
    share->piece.stack = share->own_stack = strndup(name, end);
    self->lacks_memory |= !share->own_stack;
}

static void add_rows(sl_offer_t *self, sl_order_t *order, int64_t priority, const sl_piece_t *due)
{
    const sl_pricing_t pricing = sl_pricing_of(order, self->policy, self->job->board, self->stock);
    const bool has_fillers = self->has_several && order->rows->has_quantities && pricing.finishes;
    const size_t first = self->shares.count;
    for (size_t i = 0;
         !self->lacks_memory && i < order->rows->count && self->shares.count < SL_MAX_PIECE_TYPES; i++) {
        const sl_order_row_t *row = &order->rows->items[i];
        if (!sl_stock_matches(&row->stock, self->stock) || !is_worth_offering(self, &due[i]))
            continue;
        sl_share_t share = {due[i],
                            {order->name, row->stock, row->extras},
                            order,
                            order->progress[i].row,
                            i,
                            priority,
                            order->stack_returns,
                            .is_limited = row->ordered != SL_NO_LIMIT,
                            .is_filler = has_fillers && row->ordered == SL_NO_LIMIT};
        share.piece.value = sl_price(&pricing, i, false);
        share.lingering_price = self->has_several ? sl_price(&pricing, i, true) : share.piece.value;
        self->fillers += share.is_filler;
        if (SL_APPEND(&self->shares, share))
            rename_shared_stack(self, &self->shares.items[self->shares.count - 1], first);
        else
            self->lacks_memory = true;
    }
}

static bool is_unfinished(const sl_order_t *order)
{
    for (size_t i = 0; i < order->rows->count; i++)
        if (sl_order_unclaimed(order, i) > 0)
            return true;
    return false;
}

void sl_offer_add(sl_offer_t *self, sl_order_t *order, int64_t priority)
{
    if (!self->is_full && is_unfinished(order) && ++self->open > self->max_open && self->max_open > 0)
        self->is_full = self->has_waiting_order = true;
    if (self->is_full)
        return;
    sl_stock_survey_add(&self->survey, order->rows, self->stock);
    sl_piece_t *due = sl_array_new(order->rows->count, sizeof *due);
    self->lacks_memory |= !due;
    if (due) {
        count_what_is_due(self, order, due);
        add_rows(self, order, priority, due);
    }
    free(due);
    self->is_full =
        self->shares.count == SL_MAX_PIECE_TYPES || self->shares.count - self->fillers >= ENOUGH_ROWS;
}

/* Intake has refused a board that could be of two stocks, but a list may have been edited since. */
static bool is_ambiguous(const sl_offer_t *self)
{
    return self->survey.materials.count > 1 || self->survey.thicknesses.count > 1;
}

static const char *why_none(const sl_offer_t *self, const sl_job_t *job)
{
    for (size_t i = 0; i < job->piece_count; i++)
        if (job->pieces[i].quantity > 0)
            return NULL;
    if (is_ambiguous(self))
        return "the board does not say which material and thickness it is, and the open rows name several";
    if (self->open == 0)
        return "the order is complete: every piece is cut or reserved";
    if (self->has_waiting_order)
        return "no order that is open at this saw can use the board, and max-open-orders admits no more";
    if (!self->has_match)
        return "no open row is of the board's material and thickness";
    return self->has_wanted_match ? "no piece that is due fits on the board"
                                  : "every piece of the board's material and thickness is cut or reserved";
}

static bool put_fillers_last(sl_offer_t *self)
{
    const size_t count = self->shares.count;
    sl_share_t *sorted = sl_array_new(count, sizeof *sorted);
    if (!sorted)
        return false;
    size_t next[] = {0, count - self->fillers};
    for (size_t i = 0; i < count; i++)
        sorted[next[self->shares.items[i].is_filler]++] = self->shares.items[i];
    free(self->shares.items);
    self->shares.items = sorted;
    return true;
}

static void let_orders_linger(sl_offer_t *self)
{
    sl_share_t *shares = self->shares.items;
    bool is_followed = false;
    for (size_t i = self->shares.count - self->fillers; i-- > 1;) {
        if (shares[i - 1].order != shares[i].order)
            is_followed = shares[i - 1].priority == shares[i].priority;
        if (is_followed)
            shares[i - 1].piece.value = shares[i - 1].lingering_price;
    }
}

static void cap_quantities(sl_piece_t *pieces, size_t count)
{
    const int64_t most = SL_MAX_CAPACITY / (int64_t)count;
    for (size_t i = 0; i < count; i++) {
        if (pieces[i].quantity > most)
            sl_end_stack(pieces[i].stack, pieces + i + 1, count - i - 1);
        pieces[i].quantity = SL_MIN(pieces[i].quantity, most);
    }
}

int sl_offer_close(sl_offer_t *self, sl_job_t *job)
{
    job->piece_count = 0;
    if (self->lacks_memory || !put_fillers_last(self) ||
        !(self->pieces = sl_array_new(self->shares.count, sizeof *self->pieces)))
        return -ENOMEM;
    let_orders_linger(self);
    job->pieces = self->pieces;
    job->piece_count = is_ambiguous(self) ? 0 : self->shares.count;
    for (size_t i = 0; i < job->piece_count; i++) {
        self->pieces[i] = self->shares.items[i].piece;
        self->pieces[i].listing = &self->shares.items[i].listing;
    }
    sl_rank_pieces(self->pieces, job->piece_count);
    self->why_none = why_none(self, job);
    if (job->piece_count > 0 && sl_job_capacity(job) > SL_MAX_CAPACITY)
        cap_quantities(self->pieces, job->piece_count);
    return 0;
}

void sl_offer_free(sl_offer_t *self)
{
    for (size_t i = 0; i < self->shares.count; i++)
        free(self->shares.items[i].own_stack);
    free(self->shares.items);
    free(self->pieces);
    *self = (sl_offer_t){0};
}
