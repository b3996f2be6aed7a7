#include "proto/order/offer.h"

#include "core/base/array.h"
#include "core/model/pricing.h"

/* Orders are added until there are this many rows. Later ones would get no time, and only swell the plan. */
enum { ENOUGH_ROWS = 600 };

static bool copy_text(const char **text, msgpack_zone *zone)
{
    return !*text || (*text = sl_zone_text(zone, *text, strlen(*text)));
}

static bool copy_classes(const char *const **classes, size_t count, msgpack_zone *zone)
{
    const char **copy = msgpack_zone_malloc(zone, (count + 1) * sizeof *copy);
    for (size_t i = 0; copy && i < count; i++) {
        copy[i] = (*classes)[i];
        if (!copy_text(&copy[i], zone))
            return false;
    }
    *classes = copy;
    return copy;
}

static bool copy_extras(sl_extras_t *extras, msgpack_zone *zone)
{
    sl_extra_t *copy = msgpack_zone_malloc(zone, (extras->count + 1) * sizeof *copy);
    for (size_t i = 0; copy && i < extras->count; i++) {
        copy[i] = extras->items[i];
        if (!copy_text(&copy[i].heading, zone) || !copy_text(&copy[i].text, zone))
            return false;
    }
    extras->items = copy;
    return copy;
}

/* The list may be replaced during the search. */
static bool copy_into_zone(sl_piece_t *piece, sl_listing_t listing, msgpack_zone *zone)
{
    sl_listing_t *copy = msgpack_zone_malloc(zone, sizeof *copy);
    if (!copy)
        return false;
    *copy = listing;
    piece->listing = copy;
    return copy_text(&piece->id, zone) && copy_text(&piece->stack, zone) &&
           copy_classes(&piece->allow, piece->allow_count, zone) &&
           copy_classes(&piece->allow_one_face, piece->allow_one_face_count, zone) &&
           copy_text(&copy->stock.material, zone) && copy_text(&copy->stock.material_key, zone) &&
           copy_extras(&copy->extras, zone);
}

static void hold_back_after(sl_piece_t *pieces, size_t count, size_t unfinished)
{
    const char *stack = pieces[unfinished].stack;
    for (size_t i = unfinished + 1; stack && i < count; i++)
        if (pieces[i].stack && strcmp(pieces[i].stack, stack) == 0)
            pieces[i].quantity = 0;
}

/* A plan may hold all that is offered of this piece and still not finish its row. */
static bool may_fall_short(const sl_piece_t *piece, int64_t left)
{
    return sl_amount_is_total(piece) && piece->quantity > 0 &&
           piece->quantity <= (left - 1) / piece->size[sl_amount_side(piece)];
}

static int64_t left_of(const sl_standing_t *row)
{
    return row->wanted == SL_NO_LIMIT ? SL_NO_LIMIT : SL_MAX(row->wanted - row->taken, 0);
}

/* One order's rows, as they stand for this board. */
typedef struct {
    const sl_cutlist_t *list;
    const sl_standing_t *rows;
    int64_t priority;
    sl_piece_t *pieces;
    double *lingering_prices;
    bool *matches;
} draft_t;

/* Intake has refused a board that could be of two stocks, but a list may have been edited since. */
static bool match(sl_offer_t *self, const sl_stock_t *row)
{
    if (!sl_stock_matches(row, &self->ticket->stock))
        return false;
    self->is_ambiguous |= !sl_stock_matches(row, &self->stock);
    self->lacks_memory |= sl_stock_complete(&self->stock, row, self->ticket->zone) < 0;
    return true;
}

/* A stack stops at a row that this board cannot finish. */
static void count_what_is_left(sl_offer_t *self, const draft_t *draft)
{
    const sl_cutlist_t *list = draft->list;
    for (size_t i = 0; i < list->piece_count; i++) {
        draft->pieces[i] = list->pieces[i];
        draft->pieces[i].quantity = sl_amount_as_count(&list->pieces[i], left_of(&draft->rows[i]));
        draft->lingering_prices[i] = list->pieces[i].value;
        draft->matches[i] = match(self, &list->stocks[i]);
        self->has_match |= draft->matches[i];
        self->has_wanted_match |= draft->matches[i] && draft->pieces[i].quantity > 0;
    }
    for (size_t i = 0; i < list->piece_count; i++)
        if (draft->pieces[i].stack && draft->pieces[i].quantity > 0 &&
            (!draft->matches[i] || may_fall_short(&draft->pieces[i], left_of(&draft->rows[i]))))
            hold_back_after(draft->pieces, list->piece_count, i);
}

/* Rows of other stocks count as not ordered, since they do not compete for this board. */
static bool reprice(const sl_offer_t *self, const draft_t *draft)
{
    const sl_length_t *board = self->ticket->job.board;
    const size_t count = draft->list->piece_count;
    int64_t *wanted = sl_array_new(2 * count, sizeof *wanted);
    if (!wanted)
        return false;
    int64_t *taken = wanted + count;
    for (size_t i = 0; i < count; i++) {
        wanted[i] = draft->matches[i] ? draft->rows[i].wanted : 0;
        taken[i] = draft->rows[i].taken;
    }
    if (self->has_several) {
        sl_price_to_finish(board, true, wanted, taken, draft->pieces, count);
        for (size_t i = 0; i < count; i++)
            draft->lingering_prices[i] = draft->pieces[i].value;
    }
    sl_price_to_finish(board, false, wanted, taken, draft->pieces, count);
    free(wanted);
    return true;
}

static bool is_in_stack(const sl_pieces_t *pieces, size_t count, const char *stack)
{
    for (size_t i = 0; i < count; i++)
        if (pieces->items[i].stack && strcmp(pieces->items[i].stack, stack) == 0)
            return true;
    return false;
}

/* Two orders' stacks of one name are two stacks, so the later is called LIST/STACK. */
static void rename_shared_stacks(sl_offer_t *self, size_t first, const char *name)
{
    for (sl_piece_t *piece = self->pieces.items + first; piece < self->pieces.items + self->pieces.count;
         piece++) {
        if (!piece->stack || !is_in_stack(&self->pieces, first, piece->stack))
            continue;
        char stack[SL_MAX_NAME + 1];
        snprintf(stack, sizeof stack, "%s/%s", name, piece->stack);
        piece->stack = sl_zone_text(self->ticket->zone, stack, sl_utf8_prefix(stack, strlen(stack)));
        self->lacks_memory |= !piece->stack;
    }
}

/* One that is too large stays if it holds up a stack. */
static bool is_worth_offering(const sl_offer_t *self, const draft_t *draft, size_t row)
{
    const sl_piece_t *piece = &draft->pieces[row];
    return draft->matches[row] &&
           (!self->has_several ||
            (piece->quantity > 0 && (piece->stack || sl_piece_fits(piece, self->ticket->job.board))));
}

/* For an order's first piece, which is about to follow the last order's. */
static void follow_last_order(sl_offer_t *self, int64_t priority)
{
    const size_t count = self->lingering_prices.priority == priority ? self->lingering_prices.count : 0;
    for (size_t i = 0; i < count; i++)
        self->pieces.items[self->pieces.count - count + i].value = self->lingering_prices.items[i];
    self->lingering_prices.count = 0;
    self->lingering_prices.priority = priority;
}

static bool take_rows(sl_offer_t *self, const char *name, const draft_t *draft)
{
    const sl_cutlist_t *list = draft->list;
    const bool has_fillers =
        self->has_several && list->has_quantities && sl_offer_is_repriced(list, self->policy);
    const size_t first = self->pieces.count;
    bool has_memory = copy_text(&name, self->ticket->zone);
    for (size_t i = 0; has_memory && !self->is_full && i < list->piece_count; i++) {
        if (!is_worth_offering(self, draft, i))
            continue;
        sl_piece_t piece = draft->pieces[i];
        const sl_listing_t listing = {name, list->stocks[i], list->extras[i], draft->rows[i].account};
        const bool is_filler = has_fillers && piece.quantity == SL_NO_LIMIT;
        if (!is_filler && self->pieces.count == first)
            follow_last_order(self, draft->priority);
        has_memory = copy_into_zone(&piece, listing, self->ticket->zone) &&
                     (is_filler ? SL_APPEND(&self->fillers, piece)
                                : SL_APPEND(&self->pieces, piece) &&
                                      SL_APPEND(&self->lingering_prices, draft->lingering_prices[i]));
        self->is_full = self->pieces.count + self->fillers.count == SL_MAX_PIECE_TYPES;
    }
    if (has_memory && first > 0)
        rename_shared_stacks(self, first, name);
    self->is_full |= self->pieces.count >= ENOUGH_ROWS;
    return has_memory;
}

static bool is_unfinished(const sl_cutlist_t *list, const sl_standing_t *rows)
{
    for (size_t i = 0; i < list->piece_count; i++)
        if (left_of(&rows[i]) > 0)
            return true;
    return false;
}

void sl_offer_add(sl_offer_t *self, const char *name, int64_t priority, const sl_cutlist_t *list,
                  const sl_standing_t *rows)
{
    if (is_unfinished(list, rows) && ++self->open > self->max_open && self->max_open > 0)
        self->is_full = self->has_waiting_order = true;
    if (self->is_full)
        return;
    const draft_t draft = {list,
                           rows,
                           priority,
                           sl_array_new(list->piece_count, sizeof *draft.pieces),
                           sl_array_new(list->piece_count, sizeof *draft.lingering_prices),
                           sl_array_new(list->piece_count, sizeof *draft.matches)};
    bool has_memory = draft.pieces && draft.lingering_prices && draft.matches;
    if (has_memory)
        count_what_is_left(self, &draft);
    if (has_memory && sl_offer_is_repriced(list, self->policy))
        has_memory = reprice(self, &draft);
    self->lacks_memory |= !has_memory || !take_rows(self, name, &draft);
    free(draft.pieces);
    free(draft.lingering_prices);
    free(draft.matches);
}

static const char *why_none(const sl_offer_t *self)
{
    for (size_t i = 0; i < self->ticket->job.piece_count; i++)
        if (self->ticket->job.pieces[i].quantity > 0)
            return NULL;
    if (self->is_ambiguous)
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

int sl_offer_close(sl_offer_t *self)
{
    sl_ticket_t *ticket = self->ticket;
    const size_t count = self->is_ambiguous ? 0 : self->pieces.count + self->fillers.count;
    sl_piece_t *pieces =
        self->lacks_memory ? NULL : msgpack_zone_malloc(ticket->zone, (count + 1) * sizeof *pieces);
    if (pieces) {
        for (size_t i = 0; i < count; i++)
            pieces[i] =
                i < self->pieces.count ? self->pieces.items[i] : self->fillers.items[i - self->pieces.count];
        sl_rank_pieces(pieces, count);
        ticket->job.pieces = pieces;
        ticket->job.piece_count = count;
        ticket->is_from_cutlist = ticket->options.is_order = true;
        ticket->why_none_offered = why_none(self);
    }
    free(self->pieces.items);
    free(self->fillers.items);
    free(self->lingering_prices.items);
    return pieces ? 0 : -ENOMEM;
}

void sl_offer_cap_quantities(sl_ticket_t *ticket)
{
    if (sl_job_capacity(&ticket->job) <= SL_MAX_CAPACITY)
        return;
    sl_piece_t *pieces = (sl_piece_t *)ticket->job.pieces; /* the offer's own copy */
    const int64_t most = SL_MAX_CAPACITY / (int64_t)ticket->job.piece_count;
    for (size_t i = 0; i < ticket->job.piece_count; i++) {
        if (pieces[i].quantity > most) {
            pieces[i].quantity = most;
            hold_back_after(pieces, ticket->job.piece_count, i);
        }
    }
}
