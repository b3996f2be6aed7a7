#include "core/base/array.h"
#include "proto/cutlist/reader/reading.h"

static bool make_room(sl_reading_t *self)
{
    sl_cutlist_t *list = self->list;
    const size_t most = SL_MIN(self->sheet->count, SL_MAX_PIECE_TYPES);
    list->rows.items = sl_array_new(most, sizeof *list->rows.items);
    self->piece_rows = sl_array_new(most, sizeof(const sl_row_t *));
    self->captions = sl_array_new(most, sizeof *self->captions);
    return self->captions && list->rows.items && self->piece_rows;
}

static void refuse_for_no_pieces(sl_reading_t *self)
{
    const size_t count = self->list->remarks.count;
    const sl_remark_t *last = count > 0 ? &self->list->remarks.items[count - 1] : NULL;
    if (last && last->skips_row && last->row > self->headings->number)
        sl_reading_refuse(self, NULL, -1, "has no row with a piece; row %d %s", last->row, last->message);
    else
        sl_reading_refuse(self, NULL, -1, "has no row with a piece");
}

static void read_table(sl_reading_t *self)
{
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
    if (!self->error && !make_room(self))
        self->error = SL_REFUSE_NO_MEMORY(self->refusal);
    sl_reading_settle_columns(self);
    if (self->error)
        return;
    sl_reading_find_decimal_mark(self);
    sl_reading_find_first_caption(self);
    sl_reading_read_rows(self);
    if (self->list->rows.count == 0)
        refuse_for_no_pieces(self);
    if (self->error)
        return;
    sl_reading_keep_extras(self);
    sl_reading_raise_doubts(self);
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
    sl_reading_t reading = {
        .list = list, .settings = settings ? settings : &none, .sheet = &sheet, .refusal = refusal};
    const sl_sheet_layout_t layout = sl_reading_open(&reading, file, &sheet);
    reading.headings = &layout.headings;
    reading.first = layout.first;
    reading.header = layout.header;
    read_table(&reading);
    if (report)
        sl_reading_report(&reading, report);
    free(reading.piece_rows);
    free(reading.captions);
    sl_sheet_free(&sheet);
    if (reading.error)
        sl_cutlist_destroy(&list);
    else
        *out = list;
    return reading.error;
}
