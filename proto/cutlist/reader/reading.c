#include "proto/cutlist/reader/reading.h"

#include <stdarg.h>

#include "core/base/array.h"

void sl_reading_refuse(sl_reading_t *self, const sl_row_t *row, int column, const char *format, ...)
{
    if (self->error)
        return;
    char place[sizeof self->refusal->field] = "";
    char message[sizeof self->refusal->message];
    if (row && row->number > 0 && column >= 0)
        snprintf(place, sizeof place, "row %d, column \"%.80s\"", row->number,
                 sl_reading_column_name(self, column));
    else if (row && row->number > 0)
        snprintf(place, sizeof place, "row %d", row->number);
    else if (column >= 0)
        snprintf(place, sizeof place, "column \"%.80s\"", sl_reading_column_name(self, column));
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    self->error = SL_REFUSE(self->refusal, SL_INVALID_JOB, place, "%s", message);
}

const char *sl_reading_keep(sl_reading_t *self, const char *text, size_t size)
{
    const char *copy = sl_zone_text(self->list->zone, text, sl_utf8_prefix(text, size));
    if (!copy && !self->error)
        self->error = SL_REFUSE_NO_MEMORY(self->refusal);
    return copy ? copy : "";
}

const char *sl_reading_column_name(sl_reading_t *self, int column)
{
    if ((size_t)column < self->list->column_count && *self->list->columns[column].heading)
        return self->list->columns[column].heading;
    char letters[SL_MAX_LETTERS];
    return sl_reading_keep(self, letters, strlen(sl_column_letters(column, letters)));
}

void sl_reading_remark(sl_reading_t *self, sl_remark_kind_t kind, const sl_row_t *row, int column,
                       const char *format, ...)
{
    if (self->list->remarks.count == SL_MAX_REMARKS)
        sl_reading_refuse(self, row, -1, "is one of over %d rows that are skipped or in doubt",
                          SL_MAX_REMARKS);
    if (self->error)
        return;
    char message[256];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    const sl_remark_t remark = {
        .row = row ? row->number : 0,
        .column = column >= 0 ? sl_reading_column_name(self, column) : NULL,
        .message = sl_reading_keep(self, message, strlen(message)),
        .skips_row = kind != SL_WARN,
        .is_warning = kind != SL_SKIP,
    };
    if (!SL_APPEND(&self->list->remarks, remark))
        self->error = SL_REFUSE_NO_MEMORY(self->refusal);
}
