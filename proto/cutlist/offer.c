#include "proto/cutlist/offer.h"

#include "core/model/pricing.h"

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

static bool copy_texts(sl_piece_t *piece, msgpack_zone *zone)
{
    return copy_text(&piece->id, zone) && copy_text(&piece->stack, zone) &&
           copy_classes(&piece->allow, piece->allow_count, zone) &&
           copy_classes(&piece->allow_one_face, piece->allow_one_face_count, zone);
}

/* A plan may hold all that is offered of this piece and still not finish its row, so its stack stops there.
 */
static void hold_back_after(sl_piece_t *pieces, size_t count, size_t unfinished)
{
    const char *stack = pieces[unfinished].stack;
    for (size_t i = unfinished + 1; stack && i < count; i++)
        if (pieces[i].stack && strcmp(pieces[i].stack, stack) == 0)
            pieces[i].quantity = 0;
}

static bool may_fall_short(const sl_piece_t *piece, int64_t left)
{
    return sl_amount_is_total(piece) && piece->quantity > 0 &&
           piece->quantity <= (left - 1) / piece->size[sl_amount_side(piece)];
}

int sl_offer_make(const sl_cutlist_t *list, const int64_t *taken, sl_order_policy_t policy,
                  sl_ticket_t *ticket, sl_refusal_t *refusal)
{
    sl_piece_t *pieces = msgpack_zone_malloc(ticket->zone, list->piece_count * sizeof *pieces);
    if (!pieces)
        return SL_REFUSE_NO_MEMORY(refusal);
    for (size_t i = 0; i < list->piece_count; i++) {
        pieces[i] = list->pieces[i];
        if (pieces[i].quantity != SL_NO_LIMIT)
            pieces[i].quantity = sl_amount_as_count(&pieces[i], SL_MAX(list->ordered[i] - taken[i], 0));
        if (!copy_texts(&pieces[i], ticket->zone))
            return SL_REFUSE_NO_MEMORY(refusal);
    }
    for (size_t i = 0; i < list->piece_count; i++)
        if (pieces[i].stack && may_fall_short(&pieces[i], list->ordered[i] - taken[i]))
            hold_back_after(pieces, list->piece_count, i);
    if (sl_offer_is_repriced(list, policy))
        sl_price_to_finish(ticket->job.board, list->ordered, taken, pieces, list->piece_count);
    ticket->job.pieces = pieces;
    ticket->job.piece_count = list->piece_count;
    ticket->is_from_cutlist = ticket->options.is_order = true;
    return 0;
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
