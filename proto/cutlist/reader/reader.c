#include "proto/cutlist/reader/reading.h"

/* The report still shows the likeliest table, for the user to choose another row by. */
static sl_sheet_layout_t refuse_header_row(const sl_reading_t *self)
{
    sl_reading_refuse(self, NULL, -1,
                      "has nothing in row %s, where its headings are said to be; correct header-row",
                      self->settings->header_row);
    sl_cutlist_settings_t settings = *self->settings;
    settings.header_row = NULL;
    return sl_sheet_layout_find(self->sheet, &settings, SL_SEARCH_BUDGET);
}

static void find_table(sl_reading_t *self, sl_sheet_layout_t *layout)
{
    if (self->sheet->unclosed_row > 0)
        sl_reading_refuse(self, &(sl_row_t){.number = self->sheet->unclosed_row}, -1,
                          "opens a quote that is never closed");
    if (!layout->first && self->sheet->count > 0 && !self->notes->error)
        *layout = refuse_header_row(self);
    self->headings = &layout->headings;
    self->first = layout->first;
    self->header = layout->header;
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

/* The three passes. Returns false if the reading does not stand, since it used a column to be withheld. */
static bool read_once(sl_reading_t *self, sl_bytes_t file, const sl_cutlist_settings_t *given,
                      sl_withheld_t *withheld, sl_writer_t *report)
{
    sl_sheet_t sheet = {0};
    self->sheet = &sheet;
    sl_sheet_layout_t layout = sl_reading_open(self, file, &sheet);
    find_table(self, &layout);
    if (!self->notes->error)
        sl_reading_read_rows(self);
    const bool stands = self->settings == given || !sl_withheld_extend(withheld, self, given);
    if (stands && !self->notes->error) {
        sl_reading_mark_unknown(self, given);
        sl_withheld_warn(withheld, self);
        sl_reading_raise_doubts(self);
        sl_reading_doubt_pooling(self);
    }
    sl_reading_close_notes(self);
    if (stands && report)
        sl_reading_report(self, report);
    free(self->piece_rows);
    free(self->captions);
    sl_sheet_free(&sheet);
    self->sheet = NULL;
    self->headings = NULL;
    return stands;
}

int sl_cutlist_read(sl_bytes_t file, const sl_cutlist_settings_t *settings, sl_cutlist_t **out,
                    sl_refusal_t *refusal, sl_writer_t *report)
{
    enum { MOST_ROUNDS = 4 }; /* the last withholds every unknown heading */
    static const sl_cutlist_settings_t none;
    const sl_cutlist_settings_t *given = settings ? settings : &none;
    sl_cutlist_settings_t narrowed = *given;
    sl_withheld_t withheld = {0};
    int error = -EAGAIN;
    for (int round = 1; error == -EAGAIN; round++) {
        sl_cutlist_t *list = withheld.headings.failed ? NULL : calloc(1, sizeof *list);
        if (!list || !(list->zone = msgpack_zone_new(MSGPACK_ZONE_CHUNK_SIZE))) {
            free(list);
            error = SL_REFUSE_NO_MEMORY(refusal);
            break;
        }
        narrowed.unknown_headings = sl_writer_bytes(&withheld.headings);
        sl_refusal_t own = *refusal;
        sl_notes_t notes = {.refusal = &own};
        sl_reading_t reading = {
            .list = *list, .notes = &notes, .settings = round < MOST_ROUNDS ? &narrowed : given};
        if (read_once(&reading, file, given, &withheld, report)) {
            error = notes.error;
            *refusal = own;
        }
        *list = reading.list;
        if (error)
            sl_cutlist_destroy(&list);
        else
            *out = list;
    }
    sl_writer_reset(&withheld.headings);
    return error;
}
