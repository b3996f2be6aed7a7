/* Tells the rows that are no pieces from those that are. */
#include <math.h>

#include "proto/cutlist/header/heading.h"
#include "proto/cutlist/reader/reading.h"

static const char *cell_of(const sl_reading_t *self, const sl_row_t *row, sl_column_role_t role)
{
    return sl_row_cell(row, self->header.roles[role].column);
}

/* Empty, a dash, a word, or 0. */
static bool is_no_size(const char *cell)
{
    sl_typed_number_t number;
    return sl_typed_number_read(cell, &number) ? number.if_point_is_decimal == 0
                                               : !strpbrk(cell, "0123456789") && !sl_cell_is_error(cell);
}

bool sl_reading_has_no_size(const sl_reading_t *self, const sl_row_t *row)
{
    if (sl_row_is_lone_text(row))
        return true; /* a caption, which may have digits and lie in a column of sizes */
    for (sl_column_role_t role = SL_COLUMN_LENGTH; role <= SL_COLUMN_WIDTH; role++) {
        const sl_column_t *found = &self->header.roles[role];
        if (!is_no_size(sl_row_cell(row, found->column)) ||
            sl_row_has_mark(row, found->column, SL_CELL_FORMULA) ||
            !is_no_size(sl_row_cell(row, found->second)))
            return false;
    }
    return true;
}

int sl_reading_void_side(const sl_reading_t *self, const sl_row_t *row)
{
    for (sl_column_role_t role = SL_COLUMN_LENGTH; role <= SL_COLUMN_WIDTH; role++)
        if ((sl_reading_figure(self, row, role) == 0 || strcmp(cell_of(self, row, role), "-") == 0) &&
            is_no_size(sl_row_cell(row, self->header.roles[role].second)))
            return self->header.roles[role].column;
    return -1;
}

/* Whether the row's figure is the sum of those of two or more pieces just above it. */
static bool adds_up(const sl_reading_t *self, const sl_row_t *row, sl_column_role_t role)
{
    const double total = sl_reading_figure(self, row, role);
    double sum = 0;
    for (size_t i = self->list.rows.count; i-- > 0 && sum < total;) {
        sum += sl_reading_figure(self, self->piece_rows[i], role);
        if (i + 1 < self->list.rows.count && fabs(sum - total) < 1e-6)
            return true;
    }
    return false;
}

/* As "Total:" and "Total pieces" do, and "Total Joinery" does not. */
static bool says_only_sum(const char *label)
{
    char folded[SL_MAX_FOLDED];
    sl_fold(label, folded);
    folded[strcspn(folded, ":(")] = '\0';
    const char *rest = folded + sl_word_at(folded);
    rest += strspn(rest, " ");
    return sl_is_phrase(folded, sl_sum_words) || !sl_heading_read(rest).has_unknown_word ||
           sl_heading_names_figure(rest);
}

bool sl_reading_is_sum(const sl_reading_t *self, const sl_row_t *row)
{
    const char *name = cell_of(self, row, SL_COLUMN_ID);
    const bool is_named_so = sl_starts_with_phrase(name, sl_sum_words);
    if (!is_named_so && !sl_starts_with_phrase(sl_row_cell(row, 0), sl_sum_words))
        return false;
    if (isnan(sl_reading_figure(self, row, SL_COLUMN_LENGTH) +
              sl_reading_figure(self, row, SL_COLUMN_WIDTH)) ||
        adds_up(self, row, SL_COLUMN_LENGTH))
        return true;
    sl_typed_number_t count;
    if (*name && !is_named_so && !sl_typed_number_read(name, &count))
        return false; /* the word is a customer's, say */
    return says_only_sum(is_named_so ? name : sl_row_cell(row, 0)) || adds_up(self, row, SL_COLUMN_QUANTITY);
}

bool sl_reading_heads_summary(const sl_reading_t *self, const sl_row_t *row)
{
    enum { MOST_CELLS = 32 };
    const char *length = cell_of(self, row, SL_COLUMN_LENGTH), *width = cell_of(self, row, SL_COLUMN_WIDTH);
    const bool says_one_thing = length != width && strcmp(length, width) == 0; /* such as "to fit" */
    if (self->list.rows.count == 0 || row + 1 == self->end || sl_reading_starts_table(self, row) ||
        sl_row_repeats(row - 1, self->headings, 0) || says_one_thing ||
        (sl_is_blank(length) && sl_is_blank(width)) || sl_row_is_lone_text(row))
        return false;
    sl_typed_number_t number;
    const size_t count = SL_MIN(row->count, MOST_CELLS);
    for (size_t column = 0; column < count; column++)
        if (sl_typed_number_read(row->cells[column], &number))
            return false;
    size_t figures = 0, known = 0;
    for (size_t column = 0; column < count; column++) {
        const sl_heading_t heading = sl_heading_read(row->cells[column]);
        const bool is_figure = sl_heading_names_figure(row->cells[column]) && !sl_unit_in(row->cells[column]);
        figures += is_figure;
        known += is_figure || (heading.role != SL_COLUMN_UNKNOWN && !heading.has_unknown_word);
    }
    return figures > 0 && known > 1;
}
