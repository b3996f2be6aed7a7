/* The orders that are open to a board, and what they make of it before any search. */
#ifndef SL_CORE_ORDER_CHOICE_H
#define SL_CORE_ORDER_CHOICE_H

#include "core/order/order.h"

typedef struct {
    sl_order_t *const *orders; /* as they are served; each has rows */
    size_t count;
    int max_open;     /* the most unfinished orders that the saw may have, or 0 */
    sl_stock_t usual; /* at the saw. An order takes one of its places only if it wants that, or the board. */
} sl_choice_t;

/* Whether such a board could yield anything. */
bool sl_choice_wants_board(const sl_choice_t *self, const sl_stock_t *board);

enum { SL_MAX_SURVEYED = 8 };

typedef struct {
    sl_stock_t items[SL_MAX_SURVEYED];
    size_t count;
    bool has_more;
} sl_stock_set_t;

/* Which materials and thicknesses the rows name, where the board names none. Starts out zeroed. */
typedef struct {
    sl_stock_set_t materials, thicknesses;
} sl_stock_survey_t;

void sl_stock_survey_add(sl_stock_survey_t *self, const sl_rows_t *rows, const sl_stock_t *board);

#endif
