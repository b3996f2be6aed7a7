#include <math.h>

#include "proto/cutlist/reader/reading.h"
#include "proto/job/pieces.h"

static bool is_ditto(const char *cell)
{
    return sl_words_have("\" \"\" '' ,, -\"- \u201d \u2033 \u3003 ditto Ditto dito Dito dto. idem Idem", cell,
                         strlen(cell));
}

static const char *filled(const sl_reading_t *self, const sl_row_t *row, int column)
{
    while (!sl_reading_starts_table(self, row) && is_ditto(sl_row_cell(row, column)))
        row--;
    return sl_is_blank(sl_row_cell(row, column)) ? "" : sl_row_cell(row, column);
}

/* Any run of white space becomes one plain space, since people cannot tell them apart. */
static void make_spaces_plain(char *text)
{
    char *to = text;
    for (const char *at = text; *at;) {
        const size_t space = sl_space_at(at);
        if (space == 0)
            *to++ = *at;
        else if (to > text && to[-1] != ' ')
            *to++ = ' ';
        at += SL_MAX(space, 1);
    }
    *to = '\0';
}

/* Two columns such as material and decor make one name. */
static void read_material(sl_reading_t *self, const sl_row_t *row, const char *preset, sl_stock_t *stock)
{
    const sl_column_t *found = &self->header.roles[SL_COLUMN_MATERIAL];
    const bool joins = sl_column_joins_second(found);
    const char *first = filled(self, row, found->column),
               *second = joins ? filled(self, row, found->second) : "";
    if (!*first && !*second && preset)
        first = preset;
    char name[SL_MAX_NAME + 1];
    second = sl_is_same_text(first, second) ? "" : second;
    if (snprintf(name, sizeof name, "%s%s%s", first, *second ? " " : "", second) > SL_MAX_NAME)
        sl_reading_remark(self, SL_WARN, row, found->column, "is shortened to %d bytes", SL_MAX_NAME);
    name[sl_utf8_prefix(name, strlen(name))] = '\0';
    make_spaces_plain(name);
    if (sl_stock_set_material(stock, name, self->list.zone) < 0)
        sl_reading_lack_memory(self);
}

/* Sheets of 18 mm are sold in lands of inches too, so a thickness may have a unit of its own. */
static void read_thickness(sl_reading_t *self, const sl_row_t *row, const char *preset, sl_stock_t *stock)
{
    const sl_column_t *found = &self->header.roles[SL_COLUMN_THICKNESS];
    char room[SL_MAX_FOLDED];
    const char *cell = sl_reading_cell(self, row, SL_COLUMN_THICKNESS, room), *unit = found->unit;
    if (sl_is_blank(cell)) {
        cell = preset;
        unit = NULL;
    }
    sl_typed_number_t number;
    if (!cell)
        return;
    if (!sl_typed_thickness_read(cell, &number)) {
        sl_reading_refuse(self, row, found->column,
                          "\"%.60s\" is not a thickness; correct it, or set ignore-column", cell);
        return;
    }
    unit = *number.suffix ? sl_unit_in(number.suffix) : unit;
    unit = unit || cell == preset ? unit : sl_reading_row_unit(self, row);
    unit = unit ? unit : self->bare_unit;
    if (!unit && cell != preset && self->settings->unit)
        sl_reading_note_bare(self, row, found->column);
    const double size = sl_reading_convert(self, row, found->column, number.if_point_is_decimal, unit);
    if (size * SL_UNIT > SL_MAX_SIDE)
        sl_reading_refuse(self, row, found->column, "must be at most %d", (int)(SL_MAX_SIDE / SL_UNIT));
    else
        stock->thickness = llrint(size * SL_UNIT);
    if (unit && self->list.rows.unit && !self->settings->unit && strcmp(unit, self->list.rows.unit) != 0 &&
        sl_reading_is_first(self, SL_ONCE_THICKNESS_UNIT))
        sl_reading_remark(self, SL_WARN, row, found->column,
                          "is in %s and is not converted, so its boards must give the thickness %.13g", unit,
                          size);
}

void sl_reading_stock(sl_reading_t *self, const sl_row_t *row)
{
    sl_stock_t *stock = &self->list.rows.items[self->list.rows.count].stock;
    const sl_caption_t above = sl_reading_source_of_stock(self, row);
    read_material(self, row,
                  above.material && *above.material ? above.material : self->settings->default_material,
                  stock);
    read_thickness(self, row, above.thickness ? above.thickness : self->settings->default_thickness, stock);
}
