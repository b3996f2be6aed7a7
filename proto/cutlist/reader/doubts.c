#include <ctype.h>
#include <math.h>

#include "proto/cutlist/header/heading.h"
#include "proto/cutlist/reader/reading.h"
#include "proto/job/pieces.h"

void sl_reading_doubt_column(const sl_reading_t *self, int column, sl_column_role_t role)
{
    const char *name = sl_column_role_name(role);
    if (!sl_reading_is_doubted(self, column))
        sl_reading_remark(self, SL_WARN_FIRST, self->headings, column,
                          "is ignored, but may be the %s; if so, set %s-column to it", name, name);
}

/* As a raw size is, and an edge band's code is not. */
static bool holds_larger_sizes(const sl_reading_t *self, int column, sl_axis_t axis)
{
    for (size_t i = 0; i < self->list.rows.count; i++) {
        sl_typed_number_t number;
        if (sl_typed_number_read(sl_row_cell(self->piece_rows[i], column), &number) &&
            SL_MAX(number.if_point_is_decimal, number.if_comma_is_decimal) * SL_UNIT >
                (double)self->list.rows.items[i].piece.size[axis])
            return true;
    }
    return false;
}

/* Whole numbers that do not just number the rows. */
static bool holds_counts(const sl_reading_t *self, int column)
{
    bool counts_rows = true;
    for (size_t i = 0; i < self->list.rows.count; i++) {
        const char *cell = sl_row_cell(self->piece_rows[i], column);
        if (*cell && !sl_is_whole_number(cell))
            return false;
        counts_rows &= !*cell || strtoul(cell, NULL, 10) == i + 1;
    }
    return !counts_rows;
}

static void doubt_headings(const sl_reading_t *self)
{
    const sl_column_t *roles = self->header.roles;
    for (int role = 0; role < SL_COLUMN_ROLES; role++) {
        const bool may_be_raw = role <= SL_COLUMN_WIDTH && !roles[role].is_raw &&
                                holds_larger_sizes(self, roles[role].unsure, (sl_axis_t)role);
        const bool matters = role != SL_COLUMN_ID && role != SL_COLUMN_TYPE && role != SL_COLUMN_SIZE &&
                             role != SL_COLUMN_GRAIN;
        const bool may_add = role == SL_COLUMN_QUANTITY && holds_counts(self, roles[role].unsure);
        if (matters && roles[role].unsure >= 0 && sl_reading_is_unread(self, roles[role].unsure) &&
            (roles[role].column < 0 || may_be_raw || may_add))
            sl_reading_doubt_column(self, roles[role].unsure, role);
        if (role <= SL_COLUMN_WIDTH && !roles[role].is_named && !roles[role].is_raw &&
            roles[role].rank - roles[role].second_rank <= SL_RANK_STAGE_GAP &&
            holds_larger_sizes(self, roles[role].second, (sl_axis_t)role))
            sl_reading_doubt_column(self, roles[role].second, role);
    }
    if (roles[SL_COLUMN_QUANTITY].column >= 0 && roles[SL_COLUMN_QUANTITY].second >= 0)
        sl_reading_doubt_column(self, roles[SL_COLUMN_QUANTITY].second, SL_COLUMN_QUANTITY);
    if (roles[SL_COLUMN_LENGTH].is_raw != roles[SL_COLUMN_WIDTH].is_raw &&
        !roles[SL_COLUMN_LENGTH].is_named && !roles[SL_COLUMN_WIDTH].is_named)
        sl_reading_remark(self, SL_WARN, self->headings, -1,
                          "has a raw size for only one of length and width");
}

/* Yes in some rows, and no or nothing in the others. */
static bool holds_switches(const sl_reading_t *self, int column)
{
    bool has[2] = {false, false};
    for (size_t i = 0; i < self->list.rows.count; i++) {
        const char *cell = sl_row_cell(self->piece_rows[i], column);
        const int answer = *cell ? sl_yes_or_no(cell, self->header.is_french) : 0;
        if (answer < 0)
            return false;
        has[answer] = true;
    }
    return has[0] && has[1];
}

/* Each has a unit or is one in which sheets are sold, and they are not all the same. */
static bool holds_thicknesses(const sl_reading_t *self, int column, bool has_unit)
{
    double first = NAN;
    bool differ = false;
    for (size_t i = 0; i < self->list.rows.count; i++) {
        const sl_row_t *row = self->piece_rows[i];
        sl_typed_number_t number;
        if (!sl_typed_thickness_read(sl_row_cell(row, column), &number))
            return false;
        char text[32];
        const double size = number.if_point_is_decimal;
        snprintf(text, sizeof text, "%g", size);
        if (size == 0 ||
            size >= fmin(sl_reading_figure(self, row, SL_COLUMN_LENGTH),
                         sl_reading_figure(self, row, SL_COLUMN_WIDTH)) ||
            !(has_unit || *number.suffix ||
              sl_words_have("0.25 0.375 0.5 0.625 0.75 3 4 6 8 9 10 12 15 16 18 19 22 25 28 30 38", text,
                            strlen(text))))
            return false;
        first = i == 0 ? size : first;
        differ |= size != first;
    }
    return differ;
}

static bool has_a_meaning(const sl_reading_t *self, int column)
{
    for (int role = 0; role < SL_COLUMN_ROLES; role++) {
        const sl_column_t *found = &self->header.roles[role];
        if (role != SL_COLUMN_ID && (column == found->second || column == found->unsure))
            return true;
    }
    return !sl_reading_is_unread(self, column);
}

/* A total of what, the heading does not say; and a count of sets multiplies the quantity. */
static bool may_be_quantity(const char *heading)
{
    char folded[SL_MAX_FOLDED];
    sl_fold(heading, folded);
    return sl_words_have("total totals gesamt summe sets units multiplier satze", folded, strlen(folded));
}

/* Such as "Edge front" or "L1", under which a mark or a size is that of a band. */
static bool heads_an_edge(const char *heading)
{
    char folded[SL_MAX_FOLDED];
    sl_fold(heading, folded);
    const size_t letters = strcspn(folded, "12");
    return sl_heading_has_stem(heading, SL_WORD_EDGE) || sl_has_stem(folded, "band", 0) ||
           (letters > 0 && letters <= 3 && folded[letters] && !folded[letters + 1]);
}

static bool heads_a_rule(const sl_reading_t *self, int column)
{
    char folded[SL_MAX_FOLDED];
    sl_fold(self->list.columns[column].heading, folded);
    for (size_t i = 0; i < self->list.rows.count; i++)
        if (*sl_row_cell(self->piece_rows[i], column))
            return sl_has_stem(folded, sl_rule_stems, 0);
    return false;
}

/* The role whose figures the column may hold, or SL_COLUMN_UNKNOWN. */
static int likely_figure(const sl_reading_t *self, int column)
{
    const sl_column_t *roles = self->header.roles;
    const char *text = self->list.columns[column].heading;
    if ((roles[SL_COLUMN_QUANTITY].column < 0 || may_be_quantity(text)) && holds_counts(self, column))
        return SL_COLUMN_QUANTITY;
    if (heads_an_edge(text) || sl_starts_with_phrase(text, sl_sum_words) ||
        sl_starts_with_phrase(text, sl_figure_words))
        return SL_COLUMN_UNKNOWN;
    for (sl_column_role_t role = SL_COLUMN_LENGTH; role <= SL_COLUMN_WIDTH; role++)
        if (!roles[role].is_named && !roles[role].is_raw && sl_reading_holds_like(self, column, role, 1.25))
            return (int)role;
    const bool is_thickness = roles[SL_COLUMN_THICKNESS].column < 0 && column != roles[SL_COLUMN_ID].second &&
                              holds_thicknesses(self, column, sl_heading_read(text).unit);
    return is_thickness ? SL_COLUMN_THICKNESS : SL_COLUMN_UNKNOWN;
}

/* No vocabulary has every heading, but the cells show what a column may be. */
static void doubt_unknown_columns(const sl_reading_t *self)
{
    for (int column = 0; column < (int)SL_MIN(self->list.column_count, SL_MAX_COLUMNS) && !self->notes->error;
         column++) {
        if (has_a_meaning(self, column) || sl_reading_is_doubted(self, column))
            continue;
        const int role = likely_figure(self, column);
        if (role != SL_COLUMN_UNKNOWN)
            sl_reading_doubt_column(self, column, role);
        else if (!heads_an_edge(self->list.columns[column].heading) &&
                 (holds_switches(self, column) || heads_a_rule(self, column)))
            sl_reading_remark(self, SL_WARN_FIRST, self->headings, column,
                              "is ignored, but may be a rule, such as whether a piece may turn or is cut at "
                              "all; if so, set rotate-column, enabled-column or the like to it");
    }
}

/* An unquoted decimal comma moves the rest of its row one column on, where there may be room for it. */
static void doubt_long_rows(const sl_reading_t *self)
{
    const sl_cutlist_t *list = &self->list;
    size_t shortest = SIZE_MAX;
    for (size_t i = 0; i < list->rows.count; i++)
        shortest = SL_MIN(shortest, self->piece_rows[i]->written);
    for (size_t i = 0; i < list->rows.count && list->separator == ','; i++) {
        const sl_row_t *row = self->piece_rows[i];
        const size_t last = row->count - 1;
        const bool spills = row->written > self->headings->written || last >= list->column_count ||
                            (!list->columns[last].role && sl_is_whole_number(row->cells[last]));
        if (row->written > shortest && spills)
            sl_reading_remark(self, SL_WARN, row, -1,
                              "has more cells than other rows; a decimal comma needs quotes");
    }
}

static void doubt_rows(const sl_reading_t *self)
{
    const size_t count = self->list.rows.count;
    const int names = self->header.roles[SL_COLUMN_ID].column;
    size_t named = 0;
    for (size_t i = 0; i < count; i++) {
        const sl_row_t *row = self->piece_rows[i];
        const char *first = sl_row_cell(row, 0);
        if ((*first == '#' && !isdigit((unsigned char)first[1])) || strncmp(first, "//", 2) == 0)
            sl_reading_remark(self, SL_WARN, row, -1, "looks like a comment, but is read as a piece");
        if (sl_starts_with_phrase(sl_row_cell(row, *sl_row_cell(row, names) ? names : 0), sl_sum_words))
            sl_reading_remark(self, SL_WARN, row, -1, "starts like a total, but is read as a piece");
        if (self->list.rows.items[i].piece.value == 0 && self->list.rows.items[i].ordered == SL_NO_LIMIT)
            sl_reading_remark(
                self, SL_WARN_FIRST, row, self->header.roles[SL_COLUMN_VALUE].column,
                "is 0 and the row has no quantity, so the piece is never cut; give it a value or a quantity");
        if (*sl_row_cell(row, names))
            named++;
        else if (i > 1 && i == count - 1 && named == i)
            sl_reading_remark(self, SL_WARN, row, names,
                              "is empty as no other is; remove the row if it is a total");
    }
}

/* No file marks its code page, so a name may come out wrong. */
static void doubt_code_page(const sl_reading_t *self)
{
    const sl_cutlist_t *list = &self->list;
    for (size_t i = 0; i < list->rows.count && list->separator && strcmp(list->encoding, "Windows-1252") == 0;
         i++) {
        for (const char *at = list->rows.items[i].piece.id; *at; at++) {
            if (*at & 0x80) {
                sl_reading_remark(self, SL_WARN_LAST, NULL, -1,
                                  "is read as Windows-1252; if \"%.60s\" looks wrong, save it as UTF-8",
                                  list->rows.items[i].piece.id);
                return;
            }
        }
    }
}

/* Many exports have a row for each part, and no count. A list with values is more likely a price list. */
static void doubt_no_limit(const sl_reading_t *self)
{
    if (self->header.roles[SL_COLUMN_QUANTITY].column < 0 && !self->settings->default_quantity &&
        !self->list.rows.has_values)
        sl_reading_remark(self, SL_WARN_FIRST, NULL, -1,
                          "has no quantities, so each piece is cut with no limit; for one of each, give "
                          "--default-quantity 1, or put default-quantity = 1 in the list's .ini file");
}

static bool holds_numbers(const sl_reading_t *self, int column)
{
    sl_typed_number_t number;
    for (size_t i = 0; i < self->list.rows.count; i++)
        if (!sl_typed_number_read(sl_row_cell(self->piece_rows[i], column), &number))
            return false;
    return true;
}

static bool has_spare_numbers(const sl_reading_t *self)
{
    for (int column = 0; column < (int)self->list.column_count; column++)
        if (!has_a_meaning(self, column) && holds_numbers(self, column))
            return true;
    return false;
}

/* Beside a width and a height, yes or "length" does not tell which of them the grain runs along. */
static bool grain_names_a_side(const sl_reading_t *self, const sl_row_t *row)
{
    const char *cell = sl_row_cell(row, self->header.roles[SL_COLUMN_GRAIN].column);
    return *cell && !sl_is_phrase(cell, "l length along yes true 1");
}

/* As a height is, which may well be the width. */
static bool is_thickness_a_guess(const sl_reading_t *self)
{
    const sl_column_t *found = &self->header.roles[SL_COLUMN_THICKNESS];
    return found->is_stand_in ||
           (!found->is_named && found->part == 0 &&
            !strchr(sl_heading_read(sl_row_cell(self->headings, found->column)).sides, 't'));
}

static void doubt_sides(const sl_reading_t *self)
{
    const sl_cutlist_t *list = &self->list;
    const sl_column_t *length = &self->header.roles[SL_COLUMN_LENGTH],
                      *width = &self->header.roles[SL_COLUMN_WIDTH];
    bool is_fixed = false;
    size_t thick = list->rows.count;
    for (size_t i = list->rows.count; i-- > 0;) {
        const sl_piece_t *piece = &list->rows.items[i].piece;
        is_fixed |= !piece->rotate && piece->size[SL_X] != piece->size[SL_Y] &&
                    !grain_names_a_side(self, self->piece_rows[i]);
        thick =
            list->rows.items[i].stock.thickness > SL_MIN(piece->size[SL_X], piece->size[SL_Y]) ? i : thick;
    }
    if (length->part > 0 && (!self->header.has_order || (length->is_stand_in && is_fixed)))
        sl_reading_remark(self, SL_WARN, self->piece_rows[0], length->column,
                          "is read as %.13g along the board and %.13g across it, and the other rows likewise",
                          (double)list->rows.items[0].piece.size[SL_X] / SL_UNIT,
                          (double)list->rows.items[0].piece.size[SL_Y] / SL_UNIT);
    else if (length->is_stand_in && is_fixed && !strstr(list->columns[length->column].heading, "along"))
        sl_reading_remark(
            self, SL_WARN, self->headings, length->column,
            "is taken as the length, so that side lies along the board; length-column chooses the side");
    else if (width->is_stand_in && width->part == 0 && has_spare_numbers(self))
        sl_reading_remark(self, SL_WARN, self->headings, width->column,
                          "is taken as the width; if another column is, set width-column to it");
    if (thick < list->rows.count && is_thickness_a_guess(self))
        sl_reading_remark(self, SL_WARN, self->piece_rows[thick],
                          self->header.roles[SL_COLUMN_THICKNESS].column,
                          "is taken as the thickness, although another side is thinner");
}

void sl_reading_raise_doubts(const sl_reading_t *self)
{
    doubt_headings(self);
    doubt_unknown_columns(self);
    doubt_no_limit(self);
    doubt_sides(self);
    if (self->list.rows.unit && self->bare_row && (!self->settings->unit || self->has_converted))
        sl_reading_remark(self, SL_WARN_FIRST, self->bare_row, self->bare_column,
                          "names no unit, and is taken to be in %s; if it is not, set bare-unit",
                          self->list.rows.unit);
    doubt_long_rows(self);
    doubt_rows(self);
    doubt_code_page(self);
}
