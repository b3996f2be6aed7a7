#include "daemon/status/order_status.h"

#include "core/base/array.h"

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

static void write_change(const sl_order_record_t *record, sl_writer_t *out)
{
    if (record->version == 0) {
        sl_write_text(out, NULL);
        return;
    }
    sl_write_map_begin(out);
    sl_put_text(out, "what", record->change);
    sl_put_text(out, "by", *record->changed_by ? record->changed_by : NULL);
    sl_put_int(out, "unix_ms", record->changed_ms);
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
    sl_write_key(out, "changed");
    write_change(&order->record, out);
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
    sl_write_member(out, "orders_version");
    sl_write_int(out, self->version);
    sl_write_member(out, "cutlist_dir");
    sl_write_map_begin(out);
    sl_put_bool(out, "ok", !*self->folder_fault);
    sl_put_text(out, "error", *self->folder_fault ? self->folder_fault : NULL);
    sl_write_map_end(out);
}

static void write_settings(sl_bytes_t side_file, sl_writer_t *out)
{
    sl_cutlist_settings_t settings = {0};
    msgpack_zone *zone = msgpack_zone_new(MSGPACK_ZONE_CHUNK_SIZE);
    out->failed |=
        !zone || sl_cutlist_settings_parse(side_file, &settings, zone, &(sl_refusal_t){0}) == -ENOMEM;
    sl_write_cutlist_settings(out, &settings);
    msgpack_zone_free(zone);
}

/* A total is given as a number in the list's unit, like its `ordered`. */
static void write_fate(const char *fate, const sl_identity_t *row, const sl_order_row_t *listed,
                       const sl_progress_t *progress, sl_writer_t *out)
{
    const bool is_total = row->size[SL_X] < 0 || row->size[SL_Y] < 0;
    sl_write_map_begin(out);
    sl_put_text(out, "fate", fate);
    sl_put_text(out, "id", row->id);
    sl_put_size(out, (sl_length_t[]){llabs(row->size[SL_X]), llabs(row->size[SL_Y])});
    sl_put_stock(out, &(sl_stock_t){*row->material ? row->material : NULL, .thickness = row->thickness});
    sl_write_key(out, "planned");
    sl_write_number(out, progress ? (double)sl_progress_stored(progress) / (is_total ? SL_UNIT : 1) : 0);
    if (listed)
        put_amount(out, "ordered", &listed->piece, listed->ordered);
    sl_write_map_end(out);
}

static void write_fates(const sl_revision_t *self, sl_writer_t *out)
{
    const sl_known_rows_t *known = &self->known;
    const size_t count = self->list ? self->list->rows.count : 0;
    bool *stays = sl_array_new(known->count, sizeof *stays);
    size_t gone = 0;
    out->failed |= !stays;
    for (size_t i = 0; stays && i < count; i++)
        if (self->matches[i] != SIZE_MAX)
            stays[self->matches[i]] = true;
    for (size_t i = 0; stays && i < known->count; i++)
        gone += !(stays[i] |= count == 0 || known->identities[i].is_former);
    sl_write_array(out, count + gone);
    for (size_t i = 0; i < count; i++) {
        const bool is_new = self->matches[i] == SIZE_MAX;
        write_fate(is_new ? "new" : "kept", &self->identities[i], &self->list->rows.items[i],
                   is_new ? NULL : &known->progress[self->matches[i]], out);
    }
    for (size_t i = 0; stays && i < known->count; i++)
        if (!stays[i])
            write_fate("gone", &known->identities[i], NULL, &known->progress[i], out);
    free(stays);
}

void sl_revision_write_status(const sl_revision_t *self, const sl_orders_t *orders, sl_writer_t *out)
{
    const sl_line_order_t *order = sl_orders_find(orders, self->change->name);
    sl_write_member(out, "state");
    sl_write_text(out, !order->is_active && !order->has_file ? self->record.since_ns ? "withdrawn" : "none"
                       : order->is_active && sl_order_is_finished(&order->order) ? "finished"
                                                                                 : "open");
    sl_write_member(out, "version");
    sl_write_int(out, orders->version);
    sl_write_member(out, "changed");
    write_change(&self->record, out);
    sl_write_member(out, "settings");
    write_settings(sl_writer_bytes(&self->old_reading.side_file), out);
    sl_write_member(out, "same");
    sl_write_bool(out, self->is_same);
    sl_write_member(out, "rows");
    write_fates(self, out);
}
