#include "proto/order/stock_survey.h"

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

void sl_stock_survey_add(sl_stock_survey_t *self, const sl_cutlist_t *list)
{
    const sl_stock_t *board = self->board;
    for (size_t i = 0; i < list->piece_count && !(board->material && board->thickness); i++) {
        const sl_stock_t *row = &list->stocks[i];
        if (!sl_stock_matches(row, board))
            continue;
        if (row->material && !board->material)
            note(&self->materials, (sl_stock_t){row->material, row->material_key, 0});
        if (row->thickness && !board->thickness)
            note(&self->thicknesses, (sl_stock_t){.thickness = row->thickness});
    }
}

static int refuse(const sl_stock_set_t *set, const char *field, sl_refusal_t *refusal)
{
    char names[sizeof refusal->message] = "";
    for (size_t i = 0, used = 0; i < set->count && used < sizeof names; i++, used = strlen(names)) {
        const sl_stock_t *stock = &set->items[i];
        const char *joint = i == 0 ? "" : i + 1 < set->count || set->has_more ? ", " : " and ";
        if (stock->material)
            snprintf(names + used, sizeof names - used, "%s\"%s\"", joint, stock->material);
        else
            snprintf(names + used, sizeof names - used, "%s%.13g", joint, (double)stock->thickness / SL_UNIT);
    }
    return SL_REFUSE(refusal, SL_INVALID_JOB, field, "is required, since the open rows name %s%s", names,
                     set->has_more ? " and more" : "");
}

int sl_stock_survey_judge(const sl_stock_survey_t *self, sl_refusal_t *refusal)
{
    if (self->materials.count > 1)
        return refuse(&self->materials, "board.material", refusal);
    return self->thicknesses.count > 1 ? refuse(&self->thicknesses, "board.thickness", refusal) : 0;
}
