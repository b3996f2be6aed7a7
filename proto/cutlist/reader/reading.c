#include "proto/cutlist/reader/reading.h"

#include <math.h>

const char *sl_reading_cell(const sl_reading_t *self, const sl_row_t *row, sl_column_role_t role,
                            char room[SL_MAX_FOLDED])
{
    const sl_column_t *found = &self->header.roles[role];
    const char *cell = sl_row_cell(row, found->column);
    if (found->part == 0 || self->header.is_spread)
        return cell;
    char sizes[SL_MAX_SIZES][SL_MAX_FOLDED];
    return found->part <= sl_split_sizes(cell, sizes) ? memcpy(room, sizes[found->part - 1], SL_MAX_FOLDED)
                                                      : "";
}

double sl_reading_figure(const sl_reading_t *self, const sl_row_t *row, sl_column_role_t role)
{
    char room[SL_MAX_FOLDED];
    sl_typed_number_t number;
    if (!sl_typed_number_read(sl_reading_cell(self, row, role, room), &number))
        return NAN;
    return fmin(number.if_point_is_decimal, number.if_comma_is_decimal);
}

bool sl_reading_holds_like(const sl_reading_t *self, int column, sl_column_role_t side, double factor)
{
    size_t near = 0, far = 0;
    bool differs = false;
    for (const sl_row_t *row = self->first; row < self->end; row++) {
        sl_typed_number_t number;
        if (!sl_typed_number_read(sl_row_cell(row, column), &number))
            continue;
        const double ratio =
            fmin(number.if_point_is_decimal, number.if_comma_is_decimal) / sl_reading_figure(self, row, side);
        const bool is_near = ratio <= factor && ratio >= 1 / factor;
        near += is_near;
        far += !is_near && !isnan(ratio);
        differs |= is_near && ratio != 1;
    }
    return differs && near > 2 * far;
}

bool sl_is_blank(const char *cell)
{
    char folded[SL_MAX_FOLDED];
    sl_fold(cell, folded);
    return !*folded || sl_words_have("- -- \u2013 \u2014 ? n/a any", folded, strlen(folded));
}
