/* The columns for stacks, variable parts and faces. A mill's own list may have such a heading for something
 * else, such as the longest board in stock. So a cell that makes no sense is ignored with a warning. */
#include <math.h>

#include "proto/cutlist/reader/reading.h"
#include "proto/job/pieces.h"

const char *sl_reading_stack(sl_reading_t *self, const sl_row_t *row)
{
    const int column = self->header.roles[SL_COLUMN_STACK].column;
    const char *cell = sl_row_cell(row, column);
    if (!*cell)
        return NULL;
    if (!*sl_row_cell(row, self->header.roles[SL_COLUMN_QUANTITY].column))
        sl_reading_remark(self, SL_WARN, row, column,
                          "is ignored, since the pieces of a stack need a quantity");
    else if (strlen(cell) > SL_MAX_NAME)
        sl_reading_remark(self, SL_WARN, row, column, "is ignored, since it is over %d bytes", SL_MAX_NAME);
    else
        return cell;
    return NULL;
}

/* Returns 0 unless the cell lets that side grow. The trial leaves the list's unit and its fate alone. */
static double read_most(sl_reading_t *self, const sl_row_t *row, sl_axis_t axis, double least)
{
    const sl_column_role_t role = SL_COLUMN_MAX_LENGTH + axis;
    const sl_column_t *column = &self->header.roles[role];
    if (!*sl_row_cell(row, column->column) || self->notes->error)
        return 0;
    sl_refusal_t refusal = {0};
    sl_notes_t notes = *self->notes;
    notes.refusal = &refusal;
    sl_reading_t trial = *self;
    trial.notes = &notes;
    double most = 0;
    sl_reading_take_unit(&trial, row, column->column, column->unit);
    sl_reading_size(&trial, row, role, axis, &most);
    self->said = trial.said;
    self->notes->remarks = notes.remarks;
    self->notes->refrains = notes.refrains;
    if (notes.error)
        sl_reading_remark(self, SL_WARN, row, column->column, "is ignored: %s", refusal.message);
    else if (most < least || most * SL_UNIT > SL_MAX_SIDE)
        sl_reading_remark(self, SL_WARN, row, column->column, "is ignored, since it is not from %.13g to %d",
                          least, (int)(SL_MAX_SIDE / SL_UNIT));
    else if (llrint(most * SL_UNIT) > llrint(least * SL_UNIT))
        return most;
    return 0;
}

/* Returns false if the quantity can only be a count of pieces. */
static bool read_total(sl_reading_t *self, const sl_row_t *row, sl_axis_t axis, double least, double *total)
{
    const int column = self->header.roles[SL_COLUMN_QUANTITY].column;
    sl_typed_number_t number;
    if (!sl_typed_number_read(sl_row_cell(row, column), &number))
        return true;
    const bool has_unit = sl_unit_named(number.suffix, strlen(number.suffix));
    if (*number.suffix && !has_unit)
        return false;
    if (!sl_reading_size(self, row, SL_COLUMN_QUANTITY, axis, total))
        return true;
    if (*total < 0 || *total > SL_MAX_TOTAL)
        sl_reading_refuse(self, row, column, "must be from 0 to %.0f", SL_MAX_TOTAL);
    return has_unit || *total == 0 || *total >= least;
}

sl_range_t sl_reading_range(sl_reading_t *self, const sl_row_t *row, const double size[2])
{
    const double most[] = {read_most(self, row, SL_X, size[SL_X]), read_most(self, row, SL_Y, size[SL_Y])};
    const sl_axis_t axis = most[SL_X] > 0 ? SL_X : SL_Y;
    const int column = self->header.roles[SL_COLUMN_MAX_LENGTH + axis].column;
    sl_range_t range = {axis, most[axis], NAN};
    if (most[SL_X] > 0 && most[SL_Y] > 0)
        sl_reading_remark(self, SL_WARN, row, column,
                          "is ignored, like the largest width, since only one side of a piece may vary");
    else if (range.most > 0 && !read_total(self, row, axis, size[axis], &range.total))
        sl_reading_remark(self, SL_WARN, row, column,
                          "is ignored, since the quantity is a count; for a variable part, give the total %s",
                          axis == SL_X ? "length" : "width");
    else if (!self->notes->error)
        return range;
    return (sl_range_t){.total = NAN};
}
