#include "proto/cutlist/reader/reading.h"

#include <math.h>
#include <stdarg.h>

#include "core/base/array.h"

static sl_remark_t remark_at(const sl_reading_t *self, const sl_row_t *row, int column)
{
    return (sl_remark_t){.row = row ? row->number : 0,
                         .sheet = row ? row->sheet : NULL,
                         .column = column >= 0 ? sl_reading_column_name(self, column) : NULL};
}

void sl_reading_refuse(const sl_reading_t *self, const sl_row_t *row, int column, const char *format, ...)
{
    if (self->notes->error)
        return;
    char place[sizeof self->notes->refusal->field] = "";
    char message[sizeof self->notes->refusal->message];
    const sl_remark_t at = remark_at(self, row, column);
    sl_remark_place(&at, place, sizeof place);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    self->notes->error = SL_REFUSE(self->notes->refusal, SL_INVALID_JOB, place, "%s", message);
}

void sl_reading_lack_memory(const sl_reading_t *self)
{
    if (!self->notes->error)
        self->notes->error = SL_REFUSE_NO_MEMORY(self->notes->refusal);
}

const char *sl_reading_keep(const sl_reading_t *self, const char *text, size_t size)
{
    const char *copy = sl_zone_text(self->list.zone, text, sl_utf8_prefix(text, size));
    if (!copy)
        sl_reading_lack_memory(self);
    return copy ? copy : "";
}

const char *sl_reading_column_name(const sl_reading_t *self, int column)
{
    if ((size_t)column < self->list.column_count && *self->list.columns[column].heading)
        return self->list.columns[column].heading;
    char letters[SL_MAX_LETTERS];
    return sl_reading_keep(self, letters, strlen(sl_column_letters(column, letters)));
}

void sl_reading_remark(const sl_reading_t *self, sl_remark_kind_t kind, const sl_row_t *row, int column,
                       const char *format, ...)
{
    if (self->notes->remarks.count == SL_MAX_REMARKS)
        sl_reading_refuse(self, row, -1, "is one of over %d rows that are skipped or in doubt",
                          SL_MAX_REMARKS);
    if (self->notes->error)
        return;
    char message[256];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    sl_remark_t remark = remark_at(self, row, column);
    remark.message = sl_reading_keep(self, message, strlen(message));
    remark.skips_row = kind != SL_WARN;
    remark.is_warning = kind != SL_SKIP;
    if (!SL_APPEND(&self->notes->remarks, remark))
        sl_reading_lack_memory(self);
}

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
