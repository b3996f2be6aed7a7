#include "proto/cutlist/reader/reading.h"

#include <stdarg.h>

#include "core/base/array.h"

static sl_remark_t remark_at(sl_reading_t *self, const sl_row_t *row, int column)
{
    return (sl_remark_t){.row = row ? row->number : 0,
                         .sheet = row ? row->sheet : NULL,
                         .column = column >= 0 ? sl_reading_column_name(self, column) : NULL};
}

void sl_reading_refuse(sl_reading_t *self, const sl_row_t *row, int column, const char *format, ...)
{
    if (self->error)
        return;
    char place[sizeof self->refusal->field] = "";
    char message[sizeof self->refusal->message];
    const sl_remark_t at = remark_at(self, row, column);
    sl_remark_place(&at, place, sizeof place);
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
    sl_remark_t remark = remark_at(self, row, column);
    remark.message = sl_reading_keep(self, message, strlen(message));
    remark.skips_row = kind != SL_WARN;
    remark.is_warning = kind != SL_SKIP;
    if (!SL_APPEND(&self->list->remarks, remark))
        self->error = SL_REFUSE_NO_MEMORY(self->refusal);
}
