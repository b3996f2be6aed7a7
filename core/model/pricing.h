/* Prices that finish an order with the least wood.
 *
 * At their plain area, small pieces fill every board first, and the long and wide ones are left to waste
 * boards at the end. These prices favour large pieces, and those that lag the rest of the order. They follow
 * from the order's progress alone, so there is no other state to keep or lose. */
#ifndef SL_CORE_MODEL_PRICING_H
#define SL_CORE_MODEL_PRICING_H

#include "core/model/job.h"

/* Sets the value of each offered piece, from the amounts of it that are ordered and that plans have taken. An
 * order may linger if one that is no less urgent fills what it leaves. */
void sl_price_to_finish(const sl_length_t board[2], bool may_linger, const int64_t *ordered,
                        const int64_t *taken, sl_piece_t *offered, size_t count);

#endif
