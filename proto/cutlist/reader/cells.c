#include <math.h>

#include "proto/cutlist/reader/reading.h"

/* Nobody pads a lone decimal with zeros, and a file separated by commas is seldom from a land of decimal
 * commas. */
static bool is_likely_decimal_point(const sl_reading_t *self, const sl_typed_number_t *number)
{
    return self->list.separator == ',' && number->if_point_is_decimal < number->if_comma_is_decimal &&
           fmod(number->if_comma_is_decimal, 10) != 0;
}

void sl_reading_find_decimal_mark(sl_reading_t *self)
{
    static const sl_column_role_t numeric[] = {SL_COLUMN_LENGTH, SL_COLUMN_WIDTH, SL_COLUMN_QUANTITY,
                                               SL_COLUMN_VALUE, SL_COLUMN_THICKNESS};
    bool point = false;
    bool comma = false;
    for (const sl_row_t *row = self->first; row < self->end; row++) {
        for (size_t i = 0; i < 2 * sizeof numeric / sizeof *numeric; i++) {
            const sl_column_t *role = &self->header.roles[numeric[i / 2]];
            const int column = i % 2 ? role->second : role->column;
            char room[SL_MAX_FOLDED];
            const char *cell =
                i % 2 ? sl_row_cell(row, column) : sl_reading_cell(self, row, numeric[i / 2], room);
            sl_typed_number_t number;
            if (sl_row_has_mark(row, column, SL_CELL_NUMBER) || !sl_typed_number_read(cell, &number) ||
                strpbrk(number.suffix, "0123456789"))
                continue;
            point |= number.decimal_mark == '.';
            comma |= number.decimal_mark == ',';
            self->has_three_decimals |= number.has_three_decimals;
            self->has_likely_point |= is_likely_decimal_point(self, &number);
        }
    }
    self->decimal_mark = (char)(point == comma ? 0 : point ? '.' : ',');
}

/* Returns false if the cell is empty or was refused. */
static bool read_typed(sl_reading_t *self, const sl_row_t *row, sl_column_role_t role,
                       sl_typed_number_t *number)
{
    const int column = self->header.roles[role].column;
    const char *cell = sl_row_cell(row, column);
    char room[SL_MAX_FOLDED];
    if (!*cell)
        return false;
    if (!sl_typed_number_read(sl_reading_cell(self, row, role, room), number)) {
        sl_reading_refuse(self, row, column, "\"%.60s\" is not %s", cell,
                          self->header.roles[role].part > 0 ? "a size like 700 x 500 or 700 x 500 x 18"
                                                            : "a number");
        return false;
    }
    if (sl_row_has_mark(row, column, SL_CELL_NUMBER))
        number->if_comma_is_decimal = number->if_point_is_decimal;
    return true;
}

/* Chooses between the two readings of a number like 1.200. */
static double value_of(sl_reading_t *self, const sl_row_t *row, int column, const sl_typed_number_t *number)
{
    const char *cell = sl_row_cell(row, column);
    const double value =
        self->decimal_mark == ',' ? number->if_comma_is_decimal : number->if_point_is_decimal;
    const double small = fmin(number->if_point_is_decimal, number->if_comma_is_decimal);
    const double large = fmax(number->if_point_is_decimal, number->if_comma_is_decimal);
    /* 1.200 beside 12.5 is padded as no other number is, so it may come from another hand. */
    const bool is_odd = value == small && fmod(large, 10) == 0 && !self->has_three_decimals;
    if (!sl_typed_number_is_ambiguous(number) || (self->decimal_mark && !is_odd))
        return value;
    if (self->decimal_mark || (self->has_likely_point && value == small))
        sl_reading_remark(self, SL_WARN, row, column, "\"%.60s\" is read as %g, not as %g", cell, small,
                          large);
    else
        sl_reading_refuse(self, row, column,
                          "\"%.60s\" may be %g or %g, and no other number in the file tells which; write it "
                          "as one of those",
                          cell, small, large);
    return value;
}

/* No piece is a thousand inches, feet or metres long. So the mark is decimal, unless the file uses the other.
 */
static void settle_by_unit(const sl_reading_t *self, sl_typed_number_t *number, const char *unit)
{
    const char mark = number->if_point_is_decimal < number->if_comma_is_decimal ? '.' : ',';
    if (unit && sl_unit_in_millimetres(unit) > 10 &&
        (self->decimal_mark ? self->decimal_mark == mark : mark == '.' || strcmp(unit, "m") == 0))
        number->if_point_is_decimal = number->if_comma_is_decimal =
            fmin(number->if_point_is_decimal, number->if_comma_is_decimal);
}

bool sl_reading_size(sl_reading_t *self, const sl_row_t *row, sl_column_role_t role, sl_axis_t side,
                     double *size)
{
    const int column = self->header.roles[role].column;
    sl_typed_number_t number;
    if (!read_typed(self, row, role, &number))
        return false;
    const char *unit = sl_unit_named(number.suffix, strlen(number.suffix));
    if (*number.suffix && !unit)
        sl_reading_refuse(self, row, column, "\"%.60s\" is not one number in one unit",
                          sl_row_cell(row, column));
    sl_reading_take_unit(self, row, column, unit);
    const char *of_row = sl_reading_row_unit(self, row);
    unit = unit ? unit : self->header.roles[role].unit ? self->header.roles[role].unit : of_row;
    if (!unit && self->bare_unit)
        sl_reading_take_unit(self, row, column, unit = self->bare_unit);
    unit = unit ? unit : sl_reading_stated_unit(self, row, (sl_column_role_t)side);
    if (!unit)
        sl_reading_note_bare(self, row, column);
    if (role != SL_COLUMN_QUANTITY) /* a total may well run to thousands */
        settle_by_unit(self, &number, unit || !self->settings->unit ? unit : self->common_unit);
    *size = value_of(self, row, column, &number);
    /* Few pieces are that long, and many a length and width look alike. */
    if (number.has_space && *size >= 10000 && role != SL_COLUMN_QUANTITY)
        sl_reading_remark(self, SL_WARN, row, column, "\"%.60s\" is read as %.13g, not as two sizes",
                          sl_row_cell(row, column), *size);
    *size = sl_reading_convert(self, row, column, *size, unit);
    return !self->notes->error;
}

bool sl_reading_amount(sl_reading_t *self, const sl_row_t *row, sl_column_role_t role, double *amount)
{
    const char *suffixes = role == SL_COLUMN_VALUE ? "\u20ac $ \u00a3 eur usd gbp chf brl"
                                                   : "x pc pcs piece pieces ea off st stk stuck pce pces un "
                                                     "und unid u ud uds pz pzs pza szt ks db kom шт";
    const int column = self->header.roles[role].column;
    sl_typed_number_t number;
    if (!read_typed(self, row, role, &number))
        return false;
    *amount = value_of(self, row, column, &number);
    if (*number.suffix && !sl_words_have(suffixes, number.suffix, strlen(number.suffix)))
        sl_reading_refuse(self, row, column, "\"%.60s\" is not a number", sl_row_cell(row, column));
    return !self->notes->error;
}

/* A heading may explain its codes, as in "Rotate (0 = yes, 1 = no)". */
int sl_reading_answer(const sl_reading_t *self, const sl_row_t *row, sl_column_role_t role)
{
    const int column = self->header.roles[role].column;
    const char *cell = sl_row_cell(row, column);
    char heading[SL_MAX_FOLDED];
    sl_fold(sl_row_cell(self->headings, column), heading);
    for (char *at = heading; sl_is_whole_number(cell) && !cell[1] && (at = strchr(at, *cell));) {
        at += 1 + strspn(at + 1, " ");
        if (*at != '=')
            continue;
        at += strspn(at, "= ");
        const size_t size = sl_word_at(at);
        if (at[size] == ' ' && sl_word_at(at + size + 1) > 0)
            break; /* "no turn" and "no limit" are opposites */
        at[size] = '\0';
        const int answer = sl_yes_or_no(at, self->header.is_french);
        if (answer >= 0)
            return answer;
        break;
    }
    return *cell ? sl_yes_or_no(cell, self->header.is_french) : -1;
}

bool sl_reading_choice(sl_reading_t *self, const sl_row_t *row, sl_column_role_t role, bool *choice)
{
    const int column = self->header.roles[role].column;
    const char *cell = sl_row_cell(row, column);
    const int answer = sl_reading_answer(self, row, role);
    if (*cell && answer < 0)
        sl_reading_refuse(self, row, column, "\"%.60s\" is neither yes nor no", cell);
    if (answer >= 0)
        *choice = answer;
    return answer >= 0;
}
