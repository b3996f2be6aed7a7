#include "proto/cutlist/snapshot.h"

#include "core/base/array.h"
#include "proto/codec/message.h"
#include "proto/job/pieces.h"

void sl_cutlist_write_snapshot(sl_writer_t *out, const sl_cutlist_t *list)
{
    sl_write_pieces(out, list->pieces, list->piece_count);
    sl_write_member(out, "keys");
    sl_write_array(out, list->piece_count);
    for (size_t i = 0; i < list->piece_count; i++)
        sl_write_text(out, list->keys[i]);
    sl_write_member(out, "ordered");
    sl_write_array(out, list->piece_count);
    for (size_t i = 0; i < list->piece_count; i++)
        sl_write_int(out, list->ordered[i]);
    sl_write_member(out, "listings");
    sl_write_array(out, list->piece_count);
    for (size_t i = 0; i < list->piece_count; i++) {
        sl_write_map_begin(out);
        sl_put_listing(out, &(sl_listing_t){.stock = list->stocks[i], .extras = list->extras[i]});
        sl_write_map_end(out);
    }
    sl_write_member(out, "has_quantities");
    sl_write_bool(out, list->has_quantities);
    sl_write_member(out, "has_values");
    sl_write_bool(out, list->has_values);
    sl_write_member(out, "warnings");
    sl_cutlist_write_warnings(out, list);
}

static int read_pieces(const sl_node_t *node, const sl_field_t *field, void *out)
{
    sl_cutlist_t *list = out;
    sl_job_t job = {0};
    const int error = sl_read_pieces(node, field, &job);
    if (error)
        return error;
    list->pieces = sl_array_new(job.piece_count, sizeof *list->pieces);
    list->keys = sl_array_new(job.piece_count, sizeof *list->keys);
    list->ordered = sl_array_new(job.piece_count, sizeof *list->ordered);
    list->stocks = sl_array_new(job.piece_count, sizeof *list->stocks);
    list->extras = sl_array_new(job.piece_count, sizeof *list->extras);
    if (!list->pieces || !list->keys || !list->ordered || !list->stocks || !list->extras)
        return SL_REFUSE_NO_MEMORY(node->refusal);
    list->piece_count = job.piece_count;
    list->predates_stocks = true;
    memcpy(list->pieces, job.pieces, job.piece_count * sizeof *list->pieces);
    for (size_t i = 0; i < job.piece_count; i++)
        list->ordered[i] = job.pieces[i].quantity;
    return 0;
}

static int read_ordered(const sl_node_t *node, const sl_field_t *field, void *out)
{
    (void)field;
    sl_cutlist_t *list = out;
    if (node->value.type != MSGPACK_OBJECT_ARRAY || sl_node_count(node) != list->piece_count)
        return SL_BLAME(node, SL_INVALID_JOB, "must be a list with one for each piece");
    for (size_t i = 0; i < list->piece_count; i++) {
        const sl_node_t amount = sl_node_element(node, i);
        if (amount.value.type != MSGPACK_OBJECT_POSITIVE_INTEGER || amount.value.via.u64 > SL_NO_LIMIT)
            return SL_BLAME(&amount, SL_INVALID_JOB, "must be a whole number of at least 0");
        list->ordered[i] = (int64_t)amount.value.via.u64;
    }
    return 0;
}

static int read_keys(const sl_node_t *node, const sl_field_t *field, void *out)
{
    sl_cutlist_t *list = out;
    if (node->value.type != MSGPACK_OBJECT_ARRAY || sl_node_count(node) != list->piece_count)
        return SL_BLAME(node, SL_INVALID_JOB, "must be a list with one for each piece");
    int error = 0;
    for (size_t i = 0; !error && i < list->piece_count; i++) {
        const sl_node_t key = sl_node_element(node, i);
        error = sl_read_text(&key, field, &list->keys[i]);
    }
    return error;
}

static int read_listings(const sl_node_t *node, const sl_field_t *field, void *out)
{
    (void)field;
    sl_cutlist_t *list = out;
    if (node->value.type != MSGPACK_OBJECT_ARRAY || sl_node_count(node) != list->piece_count)
        return SL_BLAME(node, SL_INVALID_JOB, "must be a list with one for each piece");
    int error = 0;
    for (size_t i = 0; !error && i < list->piece_count; i++) {
        const sl_node_t element = sl_node_element(node, i);
        sl_listing_t listing = {0};
        error = sl_read_known(&element, sl_listing_fields, &listing);
        list->stocks[i] = listing.stock;
        list->extras[i] = listing.extras;
    }
    list->predates_stocks = false;
    return error;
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
        {.name = "pieces", .read = read_pieces, .required = true, .min = 1, .max = SL_MAX_PIECE_TYPES},
        {.name = "keys", .read = read_keys, .required = true, .max = SL_MAX_NAME},
        {.name = "ordered", .read = read_ordered},
        {.name = "listings", .read = read_listings},
        {SL_FIELD("has_quantities", sl_read_bool, sl_cutlist_t, has_quantities)},
        {SL_FIELD("has_values", sl_read_bool, sl_cutlist_t, has_values)},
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
