#include "proto/cutlist/reader/reading.h"

static void find_table(sl_reading_t *self, const sl_sheet_layout_t *layout)
{
    self->headings = &layout->headings;
    self->first = layout->first;
    self->header = layout->header;
    if (self->sheet->unclosed_row > 0)
        sl_reading_refuse(self, &(sl_row_t){.number = self->sheet->unclosed_row}, -1,
                          "opens a quote that is never closed");
    if (!self->first && self->sheet->count > 0)
        sl_reading_refuse(self, NULL, -1, "has nothing in row %s, which header-row names",
                          self->settings->header_row);
    if (!self->first) {
        sl_reading_refuse(self, NULL, -1, "is empty");
        return;
    }
    /* Each row makes a piece or a remark, so a limit is met before this many, and no more need be looked at.
     */
    const ptrdiff_t most_rows = SL_MAX_PIECE_TYPES + SL_MAX_REMARKS + 2;
    self->end = self->first + SL_MIN(self->sheet->items + self->sheet->count - self->first, most_rows);
    sl_reading_settle_columns(self);
}

int sl_cutlist_read(sl_bytes_t file, const sl_cutlist_settings_t *settings, sl_cutlist_t **out,
                    sl_refusal_t *refusal, sl_writer_t *report)
{
    static const sl_cutlist_settings_t none;
    sl_cutlist_t *list = calloc(1, sizeof *list);
    if (!list || !(list->zone = msgpack_zone_new(MSGPACK_ZONE_CHUNK_SIZE))) {
        free(list);
        return SL_REFUSE_NO_MEMORY(refusal);
    }
    sl_sheet_t sheet = {0};
    sl_notes_t notes = {.refusal = refusal};
    sl_reading_t reading = {
        .list = *list, .notes = &notes, .settings = settings ? settings : &none, .sheet = &sheet};
    const sl_sheet_layout_t layout = sl_reading_open(&reading, file, &sheet);
    find_table(&reading, &layout);
    if (!notes.error)
        sl_reading_read_rows(&reading);
    if (!notes.error) {
        sl_reading_raise_doubts(&reading);
        sl_reading_doubt_pooling(&reading);
    }
    reading.list.remarks = notes.remarks;
    *list = reading.list;
    if (report)
        sl_reading_report(&reading, report);
    free(reading.piece_rows);
    free(reading.captions);
    sl_sheet_free(&sheet);
    if (notes.error)
        sl_cutlist_destroy(&list);
    else
        *out = list;
    return notes.error;
}
