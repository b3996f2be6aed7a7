#include "core/order/choice.h"

bool sl_choice_wants_board(const sl_choice_t *self, const sl_stock_t *board)
{
    int open = 0;
    for (size_t i = 0; i < self->count; i++) {
        if (sl_order_wants_board(self->orders[i], board))
            return self->max_open == 0 || open < self->max_open;
        open += !sl_order_is_complete(self->orders[i]) && sl_order_wants_board(self->orders[i], &self->usual);
    }
    return false;
}

static void note(sl_stock_set_t *set, sl_stock_t stock)
{
    for (size_t i = 0; i < set->count; i++)
        if (sl_stock_compare(&set->items[i], &stock) == 0)
            return;
    if (set->count < SL_MAX_SURVEYED)
        set->items[set->count++] = stock;
    else
        set->has_more = true;
}

void sl_stock_survey_add(sl_stock_survey_t *self, const sl_rows_t *rows, const sl_stock_t *board)
{
    for (size_t i = 0; i < rows->count && !(board->material && board->thickness); i++) {
        const sl_stock_t *row = &rows->items[i].stock;
        if (!sl_stock_matches(row, board))
            continue;
        if (row->material && !board->material)
            note(&self->materials, (sl_stock_t){row->material, row->material_key, 0});
        if (row->thickness && !board->thickness)
            note(&self->thicknesses, (sl_stock_t){.thickness = row->thickness});
    }
}
