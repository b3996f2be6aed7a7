#include <math.h>

#include "proto/cutlist/number.h"
#include "proto/cutlist/reading.h"

void sl_reading_find_decimal_mark(sl_reading_t *self)
{
    static const sl_column_role_t numeric[] = {SL_COLUMN_LENGTH, SL_COLUMN_WIDTH, SL_COLUMN_QUANTITY,
                                               SL_COLUMN_VALUE, SL_COLUMN_THICKNESS};
    bool point = false;
    bool comma = false;
    for (const sl_row_t *row = self->headings + 1; row < self->sheet->items + self->sheet->count; row++) {
        for (size_t i = 0; i < 2 * sizeof numeric / sizeof *numeric; i++) {
            const sl_column_t *role = &self->header.roles[numeric[i / 2]];
            sl_typed_number_t number;
            if (sl_typed_number_read(sl_row_cell(row, i % 2 ? role->second : role->column), &number) &&
                !strpbrk(number.suffix, "0123456789")) {
                point |= number.decimal_mark == '.';
                comma |= number.decimal_mark == ',';
                self->has_three_decimals |= number.has_three_decimals;
            }
        }
    }
    self->decimal_mark = (char)(point == comma ? 0 : point ? '.' : ',');
}

/* Nobody pads a lone decimal with zeros, and a file separated by commas is seldom from a land of decimal
 * commas.
 */
static bool is_likely_decimal_point(const sl_reading_t *self, const sl_typed_number_t *number)
{
    return self->list->separator == ',' && number->if_point_is_decimal < number->if_comma_is_decimal &&
           fmod(number->if_comma_is_decimal, 10) != 0;
}

static bool read_number(sl_reading_t *self, const sl_row_t *row, int column, sl_typed_number_t *number,
                        double *value)
{
    const char *cell = sl_row_cell(row, column);
    if (!*cell)
        return false;
    if (!sl_typed_number_read(cell, number)) {
        sl_reading_refuse(self, row, column, "\"%.60s\" is not a number", cell);
        return false;
    }
    *value = self->decimal_mark == ',' ? number->if_comma_is_decimal : number->if_point_is_decimal;
    const double small = fmin(number->if_point_is_decimal, number->if_comma_is_decimal);
    const double large = fmax(number->if_point_is_decimal, number->if_comma_is_decimal);
    /* 1.200 beside 12.5 is padded as no other number is, so it may come from another hand. */
    const bool is_odd = *value == small && fmod(large, 10) == 0 && !self->has_three_decimals;
    if (!sl_typed_number_is_ambiguous(number) || (self->decimal_mark && !is_odd))
        return true;
    if (self->decimal_mark || is_likely_decimal_point(self, number))
        sl_reading_remark(self, SL_WARN, row, column, "\"%.60s\" is read as %g, not as %g", cell, small,
                          large);
    else
        sl_reading_refuse(self, row, column,
                          "\"%.60s\" may be %g or %g, and no other number in the file tells which; write it "
                          "as one of those",
                          cell, small, large);
    return !self->error;
}

void sl_reading_take_unit(sl_reading_t *self, const sl_row_t *row, int column, const char *unit)
{
    if (unit && self->list->unit && strcmp(unit, self->list->unit) != 0)
        sl_reading_refuse(self, row, column,
                          "is in %s, but other sizes are in %s; give all in the unit of the scans", unit,
                          self->list->unit);
    else if (unit)
        self->list->unit = unit;
}

/* Such as "mm" or "[mm]". */
static const char *unit_in(const char *cell)
{
    char folded[SL_MAX_FOLDED];
    sl_fold(cell, folded);
    const char *word = folded + strspn(folded, "([");
    return sl_unit_named(word, strcspn(word, ")]."));
}

bool sl_reading_unit_row(sl_reading_t *self, const sl_row_t *row)
{
    sl_column_t *roles = self->header.roles;
    const char *units[] = {unit_in(sl_row_cell(row, roles[SL_COLUMN_LENGTH].column)),
                           unit_in(sl_row_cell(row, roles[SL_COLUMN_WIDTH].column))};
    if (row != self->headings + 1 || !units[SL_COLUMN_LENGTH] || !units[SL_COLUMN_WIDTH])
        return false;
    for (sl_column_role_t role = SL_COLUMN_LENGTH; role <= SL_COLUMN_WIDTH; role++) {
        roles[role].unit = units[role];
        sl_reading_take_unit(self, row, roles[role].column, units[role]);
    }
    return true;
}

/* A column of units may as well hold "pcs", so only its cells tell. Returns whether the row has a unit. */
static bool take_unit_column(sl_reading_t *self, const sl_row_t *row)
{
    bool found = false;
    for (size_t column = 0; column < SL_MIN(row->count, self->list->column_count); column++) {
        const char *unit = unit_in(row->cells[column]);
        if (!unit)
            continue;
        char heading[SL_MAX_FOLDED];
        sl_fold(self->headings->cells[column], heading);
        if (*heading && !sl_words_have("unit units uom einheit masseinheit me unite unidad unidade", heading,
                                       strcspn(heading, " .")))
            continue;
        sl_reading_take_unit(self, row, (int)column, unit);
        self->list->columns[column].role = "unit";
        found = true;
    }
    return found;
}

bool sl_reading_size(sl_reading_t *self, const sl_row_t *row, sl_column_role_t role, double *size)
{
    const int column = self->header.roles[role].column;
    sl_typed_number_t number;
    if (!read_number(self, row, column, &number, size))
        return false;
    const char *unit = sl_unit_named(number.suffix, strlen(number.suffix));
    if (*number.suffix && !unit)
        sl_reading_refuse(self, row, column, "\"%.60s\" is not one number in one unit",
                          sl_row_cell(row, column));
    /* Few pieces are that long, and many a length and width look alike. */
    if (number.has_space && *size >= 10000)
        sl_reading_remark(self, SL_WARN, row, column, "\"%.60s\" is read as %.13g, not as two sizes",
                          sl_row_cell(row, column), *size);
    sl_reading_take_unit(self, row, column, unit);
    if (!take_unit_column(self, row) && !unit && !self->header.roles[role].unit && !self->bare_row) {
        self->bare_row = row;
        self->bare_column = column;
    }
    return !self->error;
}

bool sl_reading_amount(sl_reading_t *self, const sl_row_t *row, sl_column_role_t role, double *amount)
{
    const char *suffixes =
        role == SL_COLUMN_VALUE
            ? "\u20ac $ \u00a3 eur usd gbp chf brl"
            : "x pc pcs piece pieces ea off st stk stuck pce pces un und unid u ud uds pz pzs pza";
    const int column = self->header.roles[role].column;
    sl_typed_number_t number;
    if (!read_number(self, row, column, &number, amount))
        return false;
    if (*number.suffix && !sl_words_have(suffixes, number.suffix, strlen(number.suffix)))
        sl_reading_refuse(self, row, column, "\"%.60s\" is not a number", sl_row_cell(row, column));
    return !self->error;
}

bool sl_reading_choice(sl_reading_t *self, const sl_row_t *row, sl_column_role_t role, bool *choice)
{
    const int column = self->header.roles[role].column;
    const char *cell = sl_row_cell(row, column);
    const int answer = *cell ? sl_yes_or_no(cell, self->header.is_french) : -1;
    if (*cell && answer < 0)
        sl_reading_refuse(self, row, column, "\"%.60s\" is neither yes nor no", cell);
    if (answer >= 0)
        *choice = answer;
    return answer >= 0;
}
