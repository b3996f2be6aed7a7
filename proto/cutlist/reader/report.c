/* How a cut list was understood, for programs. */
#include "proto/cutlist/reader/reading.h"
#include "proto/job/pieces.h"

enum { SAMPLE_ROWS = 5, LONGEST_SAMPLE = 80 };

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
        if (remark->sheet)
            sl_put_text(out, "sheet", remark->sheet);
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
    for (size_t i = 0; i < self->rows.count; i++) {
        if (sl_amount_is_total(&self->rows.items[i].piece) && self->rows.items[i].ordered != SL_NO_LIMIT) {
            sl_write_key(out, self->rows.items[i].piece.id);
            sl_write_number(out,
                            sl_amount_as_number(&self->rows.items[i].piece, self->rows.items[i].ordered));
        }
    }
    sl_write_map_end(out);
}

static void write_pieces(sl_writer_t *out, const sl_cutlist_t *self)
{
    sl_write_member(out, "pieces");
    sl_write_array(out, self->rows.count);
    for (size_t i = 0; i < self->rows.count; i++) {
        sl_write_map_begin(out);
        sl_put_piece(out, &self->rows.items[i].piece);
        sl_put_stock(out, &self->rows.items[i].stock);
        if (self->rows.items[i].extras.count > 0) {
            sl_write_key(out, "columns");
            sl_write_extras(out, &self->rows.items[i].extras);
        }
        sl_write_map_end(out);
    }
}

static void write_group(sl_writer_t *out, const sl_cutlist_t *self, size_t first)
{
    const sl_stock_t *stock = &self->rows.items[first].stock;
    size_t count = 0;
    double quantity = 0;
    bool has_limit = true;
    for (size_t i = first; i < self->rows.count; i = sl_cutlist_next_of_stock(self, stock, i + 1)) {
        count++;
        quantity += (double)self->rows.items[i].piece.quantity;
        has_limit &= self->rows.items[i].piece.quantity != SL_NO_LIMIT;
    }
    sl_write_map_begin(out);
    sl_put_stock(out, stock);
    sl_write_key(out, "quantity");
    if (has_limit)
        sl_write_number(out, quantity);
    else
        sl_write_text(out, NULL);
    sl_write_key(out, "pieces");
    sl_write_array(out, count);
    for (size_t i = first; i < self->rows.count; i = sl_cutlist_next_of_stock(self, stock, i + 1))
        sl_write_text(out, self->rows.items[i].piece.id);
    sl_write_map_end(out);
}

static void write_groups(sl_writer_t *out, const sl_cutlist_t *self)
{
    size_t count = 0;
    for (size_t i = 0; i < self->rows.count; i++)
        count += sl_cutlist_starts_group(self, i);
    sl_write_member(out, "groups");
    sl_write_array(out, count);
    for (size_t i = 0; i < self->rows.count; i++)
        if (sl_cutlist_starts_group(self, i))
            write_group(out, self, i);
}

static void write_layout(sl_writer_t *out, const sl_cutlist_t *self)
{
    sl_write_member(out, "encoding");
    sl_write_text(out, self->encoding);
    sl_write_member(out, "separator");
    sl_write_text(out, self->separator ? (char[]){self->separator, '\0'} : NULL);
    sl_write_member(out, "sheet");
    sl_write_text(out, self->sheet);
    sl_write_member(out, "sheets");
    sl_write_array(out, self->sheets.count);
    for (size_t i = 0; i < self->sheets.count; i++)
        sl_write_text(out, self->sheets.items[i]);
    sl_write_member(out, "header_row");
    sl_write_int(out, self->header_row);
    sl_write_member(out, "unit");
    sl_write_text(out, self->rows.unit);
    sl_write_member(out, "columns");
    sl_write_array(out, self->column_count);
    for (size_t i = 0; i < self->column_count; i++) {
        char letters[SL_MAX_LETTERS];
        sl_write_map_begin(out);
        sl_put_text(out, "heading", self->columns[i].heading);
        sl_put_text(out, "letter", sl_column_letters((int)i, letters));
        sl_put_text(out, "role", self->columns[i].role);
        if (self->columns[i].is_ignored)
            sl_put_bool(out, "ignored", true);
        sl_write_map_end(out);
    }
}

static void write_sample(sl_writer_t *out, const sl_reading_t *self)
{
    const size_t count = self->first ? SL_MIN((size_t)(self->end - self->first), SAMPLE_ROWS) : 0;
    sl_write_member(out, "rows");
    sl_write_array(out, count);
    for (size_t i = 0; i < count; i++) {
        sl_write_map_begin(out);
        sl_put_int(out, "row", self->first[i].number);
        sl_write_key(out, "cells");
        sl_write_array(out, self->list.column_count);
        for (int column = 0; column < (int)self->list.column_count; column++) {
            const char *cell = sl_row_cell(&self->first[i], column);
            msgpack_pack_str_with_body(SL_PACKER(out), cell,
                                       sl_utf8_prefix(cell, strnlen(cell, LONGEST_SAMPLE)));
        }
        sl_write_map_end(out);
    }
}

void sl_reading_report(const sl_reading_t *self, sl_writer_t *out)
{
    const sl_cutlist_t *list = &self->list;
    write_layout(out, list);
    write_sample(out, self);
    if (self->notes->error)
        return;
    write_remarks(out, list, "skipped", true);
    write_remarks(out, list, "warnings", false);
    write_groups(out, list);
    write_pieces(out, list);
    write_totals(out, list);
}
