#include "daemon/status/order_status.h"

static void put_amount(sl_writer_t *out, const char *key, const sl_piece_t *piece, int64_t amount)
{
    sl_write_key(out, key);
    if (amount == SL_NO_LIMIT)
        sl_write_text(out, NULL);
    else if (sl_amount_is_total(piece))
        sl_write_number(out, sl_amount_as_number(piece, amount));
    else
        sl_write_int(out, amount);
}

static void write_row(const sl_order_t *order, size_t place, bool names_measure, sl_writer_t *out)
{
    const sl_order_row_t *row = &order->rows->items[place];
    const sl_piece_t *piece = &row->piece;
    const sl_progress_t *progress = &order->progress[place];
    sl_write_map_begin(out);
    sl_put_text(out, "id", piece->id);
    sl_put_size(out, piece->size);
    sl_put_stock(out, &row->stock);
    put_amount(out, "ordered", piece, row->ordered);
    put_amount(out, "remade", piece, progress->remade);
    put_amount(out, "reserved", piece, progress->reserved);
    put_amount(out, "cut", piece, progress->cut);
    put_amount(out, "left", piece, sl_order_left(order, place));
    const char *side = sl_amount_side(piece) == SL_X ? "length" : "width";
    if (names_measure)
        sl_put_text(out, "counts", sl_amount_is_total(piece) ? side : "pieces");
    sl_write_map_end(out);
}

static void write_order(const sl_line_order_t *order, int rank, sl_order_policy_t policy, sl_writer_t *out)
{
    const sl_cutlist_t *list = order->is_active ? order->list : NULL;
    const size_t count = list ? list->rows.count : 0;
    bool has_totals = false;
    for (size_t i = 0; i < count; i++)
        has_totals |= sl_amount_is_total(&list->rows.items[i].piece);
    sl_write_map_begin(out);
    sl_write_key(out, "pieces");
    sl_write_array(out, count);
    for (size_t i = 0; i < count; i++)
        write_row(&order->order, i, has_totals, out);
    sl_put_bool(out, "complete", list && sl_order_is_complete(&order->order));
    sl_put_int(out, "priority", order->record.priority);
    sl_put_int(out, "rank", rank);
    sl_put_text(out, "policy", !list ? NULL : sl_policy_finishes(policy, &list->rows) ? "finish" : "value");
    sl_put_text(out, "error", *order->fault ? order->fault : NULL);
    sl_write_key(out, "warnings");
    sl_cutlist_write_warnings(out, list);
    sl_write_map_end(out);
}

void sl_orders_write_status(const sl_orders_t *self, sl_order_policy_t policy, sl_writer_t *out)
{
    int rank = 0;
    sl_write_member(out, "orders");
    sl_write_map_begin(out);
    for (size_t i = 0; i < self->count; i++) {
        const sl_line_order_t *order = self->items[i];
        if (order->is_active || order->has_file) {
            sl_write_key(out, order->name);
            write_order(order, ++rank, policy, out);
        }
    }
    sl_write_map_end(out);
    sl_write_member(out, "cutlist_dir");
    sl_write_map_begin(out);
    sl_put_bool(out, "ok", !*self->folder_fault);
    sl_put_text(out, "error", *self->folder_fault ? self->folder_fault : NULL);
    sl_write_map_end(out);
}
