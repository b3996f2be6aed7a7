/* What the pieces of an order are worth to one board.
 *
 * At their plain area, small pieces fill every board first, and the long and wide ones are left to waste
 * boards at the end. The prices that finish an order favour large pieces, and those that lag the rest. They
 * follow from the order's progress alone, so there is no other state to keep or lose. */
#ifndef SL_CORE_ORDER_PRICING_H
#define SL_CORE_ORDER_PRICING_H

#include "core/order/order.h"

typedef enum { SL_POLICY_AUTO, SL_POLICY_FINISH, SL_POLICY_VALUE } sl_order_policy_t;

static inline bool sl_policy_finishes(sl_order_policy_t policy, const sl_rows_t *rows)
{
    return policy == SL_POLICY_FINISH ||
           (policy == SL_POLICY_AUTO && rows->has_quantities && !rows->has_values);
}

/* Of the rows of the board's stock, since the others do not compete for it. */
typedef struct {
    const sl_order_t *order;
    bool finishes, is_plank;
    double area_ordered, area_left, smallest;
    double least_density; /* of the list's own values above 0 */
} sl_pricing_t;

sl_pricing_t sl_pricing_of(const sl_order_t *order, sl_order_policy_t policy, const sl_length_t board[2],
                           const sl_stock_t *stock);

/* An order may linger if one that is no less urgent fills what it leaves. */
double sl_price(const sl_pricing_t *self, size_t row, bool may_linger);

#endif
