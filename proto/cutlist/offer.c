#include "proto/cutlist/offer.h"

#include "core/model/pricing.h"

static bool copy_texts(sl_piece_t *piece, msgpack_zone *zone)
{
    const char **allow = msgpack_zone_malloc(zone, (piece->allow_count + 1) * sizeof *allow);
    for (size_t i = 0; allow && i < piece->allow_count; i++)
        if (!(allow[i] = sl_zone_text(zone, piece->allow[i], strlen(piece->allow[i]))))
            return false;
    piece->allow = allow;
    piece->id = sl_zone_text(zone, piece->id, strlen(piece->id));
    return allow && piece->id;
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
            pieces[i].quantity = SL_MAX(pieces[i].quantity - taken[i], 0);
        if (!copy_texts(&pieces[i], ticket->zone))
            return SL_REFUSE_NO_MEMORY(refusal);
    }
    if (sl_offer_is_repriced(list, policy))
        sl_price_to_finish(ticket->job.board, list->pieces, pieces, list->piece_count);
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
    for (size_t i = 0; i < ticket->job.piece_count; i++)
        pieces[i].quantity = SL_MIN(pieces[i].quantity, SL_MAX_CAPACITY / (int64_t)ticket->job.piece_count);
}
