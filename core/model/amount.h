/* An amount is how much of a piece an order asks for or has: a count of pieces, or for a variable part the
 * sum of the side that varies, as an sl_length_t. */
#ifndef SL_CORE_MODEL_AMOUNT_H
#define SL_CORE_MODEL_AMOUNT_H

#include "core/model/plan.h"

#define SL_MAX_TOTAL 1e12 /* in the list's unit, so that amounts can be added */

static inline bool sl_amount_is_total(const sl_piece_t *piece)
{
    return piece->max_size[SL_X] > 0 || piece->max_size[SL_Y] > 0;
}

/* The side that is summed, if it is a total. */
static inline sl_axis_t sl_amount_side(const sl_piece_t *piece)
{
    return piece->max_size[SL_X] > 0 ? SL_X : SL_Y;
}

/* In the list's unit. */
static inline double sl_amount_as_number(const sl_piece_t *piece, int64_t amount)
{
    return sl_amount_is_total(piece) ? (double)amount / SL_UNIT : (double)amount;
}

static inline int64_t sl_amount_of_largest(const sl_piece_t *piece)
{
    return sl_amount_is_total(piece) ? piece->max_size[sl_amount_side(piece)] : 1;
}

/* The most pieces that, whatever their sizes, are all needed to make up the amount. */
static inline int64_t sl_amount_as_count(const sl_piece_t *piece, int64_t amount)
{
    const int64_t most = sl_amount_of_largest(piece);
    return amount == SL_NO_LIMIT ? amount : (amount + most - 1) / most;
}

static inline int64_t sl_amount_placed(const sl_piece_t *piece, const sl_placement_t *placement)
{
    const sl_axis_t axis = placement->rotated ? sl_other(sl_amount_side(piece)) : sl_amount_side(piece);
    return sl_amount_is_total(piece) ? sl_rect_size(&placement->rect, axis) : 1;
}

#endif
