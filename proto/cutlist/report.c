/* How a cut list was understood, for programs and for people. */
#include "proto/cutlist/cutlist.h"
#include "proto/job/pieces.h"

static void write_remarks(sl_writer_t *out, const sl_cutlist_t *self, const char *key, bool skipped)
{
    size_t count = 0;
    for (size_t i = 0; i < self->remarks.count; i++)
        count += skipped ? self->remarks.items[i].skips_row : self->remarks.items[i].is_warning;
    sl_write_member(out, key);
    sl_write_array(out, count);
    for (size_t i = 0; i < self->remarks.count; i++) {
        const sl_remark_t *remark = &self->remarks.items[i];
        if (!(skipped ? remark->skips_row : remark->is_warning))
            continue;
        sl_write_map_begin(out);
        if (remark->row > 0)
            sl_put_int(out, "row", remark->row);
        if (remark->column)
            sl_put_text(out, "column", remark->column);
        sl_put_text(out, "message", remark->message);
        sl_write_map_end(out);
    }
}

/* By id, for the variable parts that have one. */
static void write_totals(sl_writer_t *out, const sl_cutlist_t *self)
{
    sl_write_member(out, "totals");
    sl_write_map_begin(out);
    for (size_t i = 0; i < self->piece_count; i++) {
        if (sl_amount_is_total(&self->pieces[i]) && self->ordered[i] != SL_NO_LIMIT) {
            sl_write_key(out, self->pieces[i].id);
            sl_write_number(out, sl_amount_as_number(&self->pieces[i], self->ordered[i]));
        }
    }
    sl_write_map_end(out);
}

void sl_write_cutlist(sl_writer_t *out, const sl_cutlist_t *self)
{
    sl_write_member(out, "encoding");
    sl_write_text(out, self->encoding);
    sl_write_member(out, "separator");
    sl_write_text(out, (char[]){self->separator, '\0'});
    sl_write_member(out, "header_row");
    sl_write_int(out, self->header_row);
    sl_write_member(out, "unit");
    sl_write_text(out, self->unit);
    sl_write_member(out, "columns");
    sl_write_array(out, self->column_count);
    for (size_t i = 0; i < self->column_count; i++) {
        sl_write_map_begin(out);
        sl_put_text(out, "heading", self->columns[i].heading);
        sl_put_text(out, "role", self->columns[i].role);
        sl_write_map_end(out);
    }
    write_remarks(out, self, "skipped", true);
    write_remarks(out, self, "warnings", false);
    sl_write_pieces(out, self->pieces, self->piece_count);
    write_totals(out, self);
}

void sl_remark_describe(const sl_remark_t *self, char text[SL_MAX_REMARK])
{
    if (self->column)
        snprintf(text, SL_MAX_REMARK, "row %d, column \"%.80s\": %s", self->row, self->column, self->message);
    else if (self->row > 0)
        snprintf(text, SL_MAX_REMARK, "row %d: %s", self->row, self->message);
    else
        snprintf(text, SL_MAX_REMARK, "%s", self->message);
    text[sl_utf8_prefix(text, strlen(text))] = '\0';
}

void sl_cutlist_write_warnings(sl_writer_t *out, const sl_cutlist_t *list)
{
    const size_t remarks = list ? list->remarks.count : 0;
    size_t count = 0;
    for (size_t i = 0; i < remarks; i++)
        count += list->remarks.items[i].is_warning;
    count = SL_MIN(count, SL_MAX_PIECE_TYPES);
    sl_write_array(out, count);
    for (size_t i = 0; i < remarks && count > 0; i++) {
        if (!list->remarks.items[i].is_warning)
            continue;
        char text[SL_MAX_REMARK];
        sl_remark_describe(&list->remarks.items[i], text);
        sl_write_text(out, text);
        count--;
    }
}
