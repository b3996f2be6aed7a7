/* A list has one unit. Sizes are converted only to the unit that a setting names, or from feet to inches. */
#include <math.h>

#include "proto/cutlist/reader/reading.h"

static bool is(const char *unit, const char *name)
{
    return unit && name && strcmp(unit, name) == 0;
}

const char *sl_reading_stated_unit(const sl_reading_t *self, const sl_row_t *row, sl_column_role_t role)
{
    char room[SL_MAX_FOLDED];
    sl_typed_number_t number;
    const bool is_marked =
        sl_typed_number_read(sl_reading_cell(self, row, role, room), &number) && *number.suffix;
    return is_marked ? sl_unit_in(number.suffix) : self->header.roles[role].unit;
}

void sl_reading_find_common_unit(sl_reading_t *self)
{
    self->bare_unit = self->settings->bare_unit ? sl_unit_in(self->settings->bare_unit) : NULL;
    bool has_feet = false, has_inches = false;
    for (const sl_row_t *row = self->first; row < self->end; row++) {
        for (sl_column_role_t role = SL_COLUMN_LENGTH; role <= SL_COLUMN_WIDTH; role++) {
            const char *unit = sl_reading_stated_unit(self, row, role);
            unit = unit || isnan(sl_reading_figure(self, row, role)) ? unit : self->bare_unit;
            has_feet |= is(unit, "ft") || is(self->header.roles[role].unit, "ft");
            has_inches |= is(unit, "in") || is(self->header.roles[role].unit, "in");
        }
    }
    self->common_unit = self->settings->unit     ? sl_unit_in(self->settings->unit)
                        : has_feet && has_inches ? "in"
                                                 : NULL;
    self->list.rows.unit = self->common_unit;
}

static bool converts(const sl_reading_t *self, const char *unit)
{
    return unit && self->common_unit && !is(unit, self->common_unit) &&
           (self->settings->unit || is(unit, "ft"));
}

void sl_reading_take_unit(sl_reading_t *self, const sl_row_t *row, int column, const char *unit)
{
    if (!unit || converts(self, unit))
        return;
    if (self->list.rows.unit && !is(unit, self->list.rows.unit))
        sl_reading_refuse(
            self, row, column,
            "is in %s, but other sizes are in %s; give all in the unit of the scans, or set unit to it", unit,
            self->list.rows.unit);
    else
        self->list.rows.unit = unit;
}

double sl_reading_convert(sl_reading_t *self, const sl_row_t *row, int column, double size, const char *unit)
{
    if (!converts(self, unit))
        return size;
    self->has_converted = true;
    const bool is_expected = is(unit, self->bare_unit) || (is(unit, "ft") && is(self->common_unit, "in"));
    if (!is_expected && sl_reading_is_first(self, SL_ONCE_CONVERTED))
        sl_reading_remark(self, SL_WARN_LAST, row, column,
                          "is converted from %s to %s, like any other such size", unit, self->common_unit);
    return rint(size * sl_unit_in_millimetres(unit) / sl_unit_in_millimetres(self->common_unit) * SL_UNIT) /
           SL_UNIT;
}

bool sl_reading_unit_row(sl_reading_t *self, const sl_row_t *row)
{
    sl_column_t *roles = self->header.roles;
    const char *units[] = {sl_unit_in(sl_row_cell(row, roles[SL_COLUMN_LENGTH].column)),
                           sl_unit_in(sl_row_cell(row, roles[SL_COLUMN_WIDTH].column))};
    if (!sl_reading_starts_table(self, row) || !units[SL_COLUMN_LENGTH] || !units[SL_COLUMN_WIDTH])
        return false;
    for (sl_column_role_t role = SL_COLUMN_LENGTH; role <= SL_COLUMN_WIDTH; role++) {
        roles[role].unit = units[role];
        sl_reading_take_unit(self, row, roles[role].column, units[role]);
    }
    static const sl_column_role_t others[] = {SL_COLUMN_THICKNESS, SL_COLUMN_MAX_LENGTH, SL_COLUMN_MAX_WIDTH,
                                              SL_COLUMN_QUANTITY};
    for (size_t i = 0; i < sizeof others / sizeof *others; i++) {
        const char *unit = sl_unit_in(sl_row_cell(row, roles[others[i]].column));
        roles[others[i]].unit = unit ? unit : roles[others[i]].unit;
    }
    return true;
}

bool sl_heads_units(const char *heading)
{
    char folded[SL_MAX_FOLDED];
    sl_fold(heading, folded);
    return sl_words_have("unit units uom einheit masseinheit me unite unidad unidade", folded,
                         strcspn(folded, " ."));
}

/* A column of units may as well hold "pcs", so only its cells tell. */
const char *sl_reading_row_unit(sl_reading_t *self, const sl_row_t *row)
{
    const char *found = NULL;
    for (size_t column = 0; column < SL_MIN(row->count, self->list.column_count); column++) {
        sl_column_use_t *use = &self->list.columns[column];
        const bool is_free =
            use->role ? strcmp(use->role, "unit") == 0 : sl_reading_is_unread(self, (int)column);
        const char *unit = is_free ? sl_unit_in(row->cells[column]) : NULL;
        if (!unit || (*use->heading && !sl_heads_units(use->heading)))
            continue;
        sl_reading_take_unit(self, row, (int)column, unit);
        use->role = "unit";
        found = unit;
    }
    return found;
}
