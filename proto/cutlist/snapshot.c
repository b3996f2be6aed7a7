#include "proto/cutlist/snapshot.h"

#include "core/base/array.h"
#include "proto/codec/message.h"
#include "proto/job/pieces.h"

void sl_cutlist_write_snapshot(sl_writer_t *out, const sl_cutlist_t *list)
{
    const sl_rows_t *rows = &list->rows;
    sl_write_member(out, "pieces");
    sl_write_array(out, rows->count);
    for (size_t i = 0; i < rows->count; i++) {
        sl_write_map_begin(out);
        sl_put_piece(out, &rows->items[i].piece);
        sl_put_listing(out, &(sl_listing_t){.stock = rows->items[i].stock, .extras = rows->items[i].extras});
        sl_write_map_end(out);
    }
    sl_write_member(out, "ordered");
    sl_write_array(out, rows->count);
    for (size_t i = 0; i < rows->count; i++)
        sl_write_int(out, rows->items[i].ordered);
    sl_write_member(out, "has_quantities");
    sl_write_bool(out, rows->has_quantities);
    sl_write_member(out, "has_values");
    sl_write_bool(out, rows->has_values);
    sl_write_member(out, "unit");
    sl_write_text(out, list->rows.unit);
    sl_write_member(out, "warnings");
    sl_cutlist_write_warnings(out, list);
}

static int read_pieces(const sl_node_t *node, const sl_field_t *field, void *out)
{
    sl_rows_t *rows = out;
    sl_job_t job = {0};
    const int error = sl_read_pieces(node, field, &job);
    if (error || !(rows->items = sl_array_new(job.piece_count, sizeof *rows->items)))
        return error ? error : SL_REFUSE_NO_MEMORY(node->refusal);
    for (; rows->count < job.piece_count; rows->count++) {
        const sl_piece_t *piece = &job.pieces[rows->count];
        const sl_listing_t listing = piece->listing ? *piece->listing : (sl_listing_t){0};
        rows->items[rows->count] =
            (sl_order_row_t){*piece, piece->quantity, listing.stock, .extras = listing.extras};
        rows->items[rows->count].piece.listing = NULL;
    }
    return 0;
}

static int read_ordered(const sl_node_t *node, const sl_field_t *field, void *out)
{
    (void)field;
    sl_rows_t *rows = out;
    for (size_t i = 0; i < SL_MIN(rows->count, sl_node_count(node)); i++) {
        const sl_node_t amount = sl_node_child(node, i);
        if (amount.value.type != MSGPACK_OBJECT_POSITIVE_INTEGER || amount.value.via.u64 > SL_NO_LIMIT)
            return SL_BLAME(&amount, SL_INVALID_JOB, "must be a whole number of at least 0");
        rows->items[i].ordered = (int64_t)amount.value.via.u64;
    }
    return 0;
}

static int read_warnings(const sl_node_t *node, const sl_field_t *field, void *out)
{
    sl_cutlist_t *list = out;
    int error = 0;
    for (size_t i = 0; !error && i < sl_node_count(node); i++) {
        const sl_node_t text = sl_node_child(node, i);
        sl_remark_t remark = {.is_warning = true};
        error = sl_read_text(&text, field, &remark.message);
        if (!error && !SL_APPEND(&list->remarks, remark))
            error = SL_REFUSE_NO_MEMORY(node->refusal);
    }
    return error;
}

int sl_cutlist_read_snapshot(sl_bytes_t snapshot, sl_cutlist_t **out, sl_refusal_t *refusal)
{
    static const sl_field_t fields[] = {
        {SL_FIELD("pieces", read_pieces, sl_cutlist_t, rows), .required = true, .min = 1,
         .max = SL_MAX_PIECE_TYPES},
        {SL_FIELD("ordered", read_ordered, sl_cutlist_t, rows)},
        {SL_FIELD("has_quantities", sl_read_bool, sl_cutlist_t, rows.has_quantities)},
        {SL_FIELD("has_values", sl_read_bool, sl_cutlist_t, rows.has_values)},
        {SL_FIELD("unit", sl_read_text, sl_cutlist_t, rows.unit), .max = SL_MAX_NAME},
        {.name = "warnings", .read = read_warnings, .max = SL_MAX_REMARK},
        {0},
    };
    sl_node_t root;
    int error = sl_message_open(snapshot, refusal, &root);
    if (error)
        return error;
    sl_cutlist_t *list = calloc(1, sizeof *list);
    sl_node_t map = root;
    if (list && (map.zone = list->zone = msgpack_zone_new(MSGPACK_ZONE_CHUNK_SIZE)))
        error = sl_read_known(&map, fields, list);
    else
        error = SL_REFUSE_NO_MEMORY(refusal);
    sl_message_close(&root);
    if (error)
        sl_cutlist_destroy(&list);
    else
        *out = list;
    return error;
}
