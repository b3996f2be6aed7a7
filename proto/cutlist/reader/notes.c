/* The refusal of a list, and the remarks on one that is read. */
#include <stdarg.h>

#include "core/base/array.h"
#include "proto/cutlist/reader/reading.h"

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

/* Warnings are the same if they differ only in the cell that they quote. Returns whether it is a repeat. */
static bool join_refrain(const sl_reading_t *self, const sl_row_t *row, int column, const char *format,
                         const char *message)
{
    sl_notes_t *notes = self->notes;
    for (size_t i = 0; i < notes->refrains.count; i++) {
        sl_refrain_t *refrain = &notes->refrains.items[i];
        const sl_remark_t *first = &notes->remarks.items[refrain->remark].remark;
        if (refrain->format != format || refrain->column != column ||
            (!strstr(format, "\"%") && strcmp(first->message, message) != 0))
            continue;
        if (refrain->repeats < SL_MAX_ROWS_NAMED)
            refrain->rows[refrain->repeats] = row->number;
        refrain->repeats += row->number != first->row || row->sheet != first->sheet;
        refrain->spans_sheets |= row->sheet != first->sheet;
        return true;
    }
    const sl_refrain_t refrain = {.format = format, .column = column, .remark = notes->remarks.count};
    if (!SL_RESERVE(&notes->remarks, notes->remarks.count + 1) || !SL_APPEND(&notes->refrains, refrain))
        sl_reading_lack_memory(self);
    return false;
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
    message[sl_utf8_prefix(message, strlen(message))] = '\0';
    const bool skips_row = kind == SL_SKIP || kind == SL_WARN_AND_SKIP;
    const bool is_repeat =
        kind != SL_SKIP && row && row != self->headings && join_refrain(self, row, column, format, message);
    if (is_repeat && !skips_row)
        return;
    sl_note_t note = {remark_at(self, row, column), skips_row ? SL_WARN_AND_SKIP : kind};
    note.remark.message = sl_reading_keep(self, message, strlen(message));
    note.remark.skips_row = skips_row;
    note.remark.is_warning = kind != SL_SKIP && !is_repeat;
    if (!SL_APPEND(&self->notes->remarks, note))
        sl_reading_lack_memory(self);
}

bool sl_reading_is_doubted(const sl_reading_t *self, int column)
{
    for (size_t i = 0; i < self->notes->remarks.count; i++) {
        const sl_remark_t *remark = &self->notes->remarks.items[i].remark;
        if (remark->row == self->headings->number && remark->column == self->list.columns[column].heading)
            return true;
    }
    return false;
}

/* The other rows belong to the fact, and so come before any advice. */
static void name_other_rows(const sl_reading_t *self, const sl_refrain_t *refrain)
{
    sl_remark_t *remark = &self->notes->remarks.items[refrain->remark].remark;
    const size_t count = refrain->repeats;
    const char *plural = count > 1 ? "s" : "";
    char rows[96], message[SL_MAX_REMARK];
    if (count > SL_MAX_ROWS_NAMED || refrain->spans_sheets) {
        snprintf(rows, sizeof rows, "%zu more row%s", count, plural);
    } else {
        size_t size = (size_t)snprintf(rows, sizeof rows, "row%s", plural);
        for (size_t i = 0; i < count; i++)
            size += (size_t)snprintf(rows + size, sizeof rows - size, "%s %d",
                                     i == 0          ? ""
                                     : i + 1 < count ? ","
                                                     : " and",
                                     refrain->rows[i]);
    }
    const char *advice = strchr(refrain->format, ';') ? strrchr(remark->message, ';') : NULL;
    const size_t fact = advice ? (size_t)(advice - remark->message) : strlen(remark->message);
    snprintf(message, sizeof message, "%.*s (likewise %s)%s", (int)fact, remark->message, rows,
             remark->message + fact);
    remark->message = sl_reading_keep(self, message, strlen(message));
}

void sl_reading_close_notes(sl_reading_t *self)
{
    sl_notes_t *notes = self->notes;
    for (size_t i = 0; i < notes->refrains.count; i++)
        if (notes->refrains.items[i].repeats > 0)
            name_other_rows(self, &notes->refrains.items[i]);
    for (sl_remark_kind_t kind = SL_WARN_FIRST; kind <= SL_WARN_LAST; kind++)
        for (size_t i = 0; i < notes->remarks.count; i++)
            if (notes->remarks.items[i].kind == kind &&
                !SL_APPEND(&self->list.remarks, notes->remarks.items[i].remark))
                sl_reading_lack_memory(self);
    free(notes->remarks.items);
    free(notes->refrains.items);
    *notes = (sl_notes_t){.refusal = notes->refusal, .error = notes->error};
}
