#include "proto/job/pieces.h"

#include <math.h>

#define MAX_ALLOWED_CLASSES 256

static int read_classes(const sl_node_t *node, const sl_field_t *field, const char *const **out,
                        size_t *count)
{
    void *room = NULL;
    int error = sl_read_array(node, field, sizeof(const char *), &room, count);
    const char **classes = room;
    for (size_t i = 0; !error && i < *count; i++) {
        const sl_node_t element = sl_node_element(node, i);
        error = sl_read_text(&element, &(sl_field_t){.max = SL_MAX_NAME}, &classes[i]);
    }
    *out = classes;
    return error;
}

static int read_allowed(const sl_node_t *node, const sl_field_t *field, void *out)
{
    sl_piece_t *piece = out;
    return read_classes(node, field, &piece->allow, &piece->allow_count);
}

static int read_allowed_on_one_face(const sl_node_t *node, const sl_field_t *field, void *out)
{
    sl_piece_t *piece = out;
    return read_classes(node, field, &piece->allow_one_face, &piece->allow_one_face_count);
}

/* Reads all of a listing's fields at the first of them. A job may have them, since a plan's pieces do. */
static int read_listing(const sl_node_t *node, const sl_field_t *field, void *out)
{
    (void)field;
    sl_piece_t *piece = out;
    if (piece->listing)
        return 0;
    sl_listing_t *listing = msgpack_zone_malloc(node->zone, sizeof *listing);
    if (!listing)
        return SL_REFUSE_NO_MEMORY(node->refusal);
    *listing = (sl_listing_t){0};
    piece->listing = listing;
    return sl_read_known(node->parent, sl_listing_fields, listing);
}

static const sl_field_t piece_fields[] = {
    {SL_FIELD("id", sl_read_id, sl_piece_t, id), .min = 1, .max = SL_MAX_NAME},
    {SL_FIELD("length", sl_read_size, sl_piece_t, size[SL_X]), .required = true},
    {SL_FIELD("width", sl_read_size, sl_piece_t, size[SL_Y]), .required = true},
    {SL_FIELD("value", sl_read_real, sl_piece_t, value), .max = SL_MAX_VALUE},
    {SL_FIELD("quantity", sl_read_int64, sl_piece_t, quantity), .max = SL_MAX_WHOLE},
    {SL_FIELD("rotate", sl_read_bool, sl_piece_t, rotate)},
    {.name = "allow", .read = read_allowed, .max = MAX_ALLOWED_CLASSES},
    {.name = "allow_one_face", .read = read_allowed_on_one_face, .max = MAX_ALLOWED_CLASSES},
    {SL_FIELD("max_length", sl_read_size, sl_piece_t, max_size[SL_X])},
    {SL_FIELD("max_width", sl_read_size, sl_piece_t, max_size[SL_Y])},
    {SL_FIELD("stack", sl_read_id, sl_piece_t, stack), .min = 1, .max = SL_MAX_NAME},
    {.name = "cutlist", .read = read_listing},
    {.name = "material", .read = read_listing},
    {.name = "thickness", .read = read_listing},
    {.name = "columns", .read = read_listing},
    {0},
};

static const char *const max_size_keys[] = {[SL_X] = "max_length", [SL_Y] = "max_width"};

static int require_agreement(const sl_node_t *node, const sl_piece_t *piece)
{
    for (sl_axis_t axis = SL_X; axis <= SL_Y; axis++) {
        if (piece->max_size[axis] == 0)
            continue;
        const sl_node_t most = sl_node_member(node, max_size_keys[axis]);
        if (axis == SL_Y && piece->max_size[SL_X] > 0)
            return SL_BLAME(&most, SL_INVALID_JOB, "cannot be given together with max_length");
        if (piece->max_size[axis] < piece->size[axis])
            return SL_BLAME(&most, SL_INVALID_JOB, "must be at least the %s, which is %.13g",
                            axis == SL_X ? "length" : "width", (double)piece->size[axis] / SL_UNIT);
    }
    if (!piece->stack || piece->quantity != SL_NO_LIMIT)
        return 0;
    const sl_node_t quantity = sl_node_member(node, "quantity");
    return SL_BLAME(&quantity, SL_INVALID_JOB, "is required of a piece in a stack");
}

int sl_read_piece(const sl_node_t *node, sl_piece_t *piece)
{
    *piece = (sl_piece_t){.value = NAN, .quantity = SL_NO_LIMIT};
    int error = sl_read_map(node, &(sl_field_t){.members = piece_fields}, piece);
    if (!error)
        error = require_agreement(node, piece);
    if (isnan(piece->value))
        piece->value = ((double)piece->size[SL_X] / SL_UNIT) * ((double)piece->size[SL_Y] / SL_UNIT);
    if (error || piece->id)
        return error;
    sl_node_t position = *node;
    position.value = (msgpack_object){.type = MSGPACK_OBJECT_POSITIVE_INTEGER, .via.u64 = node->index + 1};
    return sl_read_id(&position, &(sl_field_t){.max = SL_MAX_NAME}, &piece->id);
}

static int compare_names(const sl_piece_t *a, const sl_piece_t *b)
{
    const int by_id = strcmp(a->id, b->id);
    return by_id ? by_id : strcmp(sl_cutlist_of(a), sl_cutlist_of(b));
}

static int compare_names_and_places(const void *left, const void *right)
{
    const sl_piece_t *a = *(const sl_piece_t *const *)left, *b = *(const sl_piece_t *const *)right;
    const int by_name = compare_names(a, b);
    return by_name ? by_name : SL_COMPARE(a, b);
}

static int require_unique_ids(const sl_node_t *node, const sl_piece_t *pieces, size_t count)
{
    const sl_piece_t *sorted[SL_MAX_PIECE_TYPES];
    for (size_t i = 0; i < count; i++)
        sorted[i] = &pieces[i];
    qsort(sorted, count, sizeof(const sl_piece_t *), compare_names_and_places);
    for (size_t i = 1; i < count; i++) {
        if (compare_names(sorted[i - 1], sorted[i]) == 0) {
            const sl_node_t piece = sl_node_element(node, (size_t)(sorted[i] - pieces));
            const sl_node_t id = sl_node_member(&piece, "id");
            return SL_BLAME(&id, SL_INVALID_JOB, "is also the id of pieces[%td]", sorted[i - 1] - pieces);
        }
    }
    return 0;
}

int sl_read_pieces(const sl_node_t *node, const sl_field_t *field, void *out)
{
    sl_job_t *job = out;
    void *room = NULL;
    int error = sl_read_array(node, field, sizeof(sl_piece_t), &room, &job->piece_count);
    sl_piece_t *pieces = room;
    for (size_t i = 0; !error && i < job->piece_count; i++) {
        const sl_node_t element = sl_node_element(node, i);
        error = sl_read_piece(&element, &pieces[i]);
    }
    if (error)
        return error;
    sl_rank_pieces(pieces, job->piece_count);
    job->pieces = pieces;
    return require_unique_ids(node, pieces, job->piece_count);
}

static void put_classes(sl_writer_t *out, const char *key, const char *const *classes, size_t count)
{
    if (count == 0)
        return;
    sl_write_key(out, key);
    sl_write_array(out, count);
    for (size_t i = 0; i < count; i++)
        sl_write_text(out, classes[i]);
}

void sl_put_piece(sl_writer_t *out, const sl_piece_t *piece)
{
    sl_put_text(out, "id", piece->id);
    sl_put_size(out, piece->size);
    sl_write_key(out, "value");
    sl_write_number(out, piece->value);
    if (piece->quantity != SL_NO_LIMIT)
        sl_put_int(out, "quantity", piece->quantity);
    sl_put_bool(out, "rotate", piece->rotate);
    put_classes(out, "allow", piece->allow, piece->allow_count);
    put_classes(out, "allow_one_face", piece->allow_one_face, piece->allow_one_face_count);
    for (sl_axis_t axis = SL_X; axis <= SL_Y; axis++)
        if (piece->max_size[axis] > 0)
            sl_put_length(out, max_size_keys[axis], piece->max_size[axis]);
    if (piece->stack)
        sl_put_text(out, "stack", piece->stack);
}

static void write_piece(sl_writer_t *out, const sl_piece_t *piece, bool with_extras)
{
    sl_write_map_begin(out);
    sl_put_piece(out, piece);
    if (piece->listing) {
        sl_listing_t listing = *piece->listing;
        listing.extras.count *= with_extras;
        sl_put_listing(out, &listing);
    }
    sl_write_map_end(out);
}

void sl_write_pieces(sl_writer_t *out, const sl_piece_t *pieces, size_t count)
{
    sl_write_member(out, "pieces");
    sl_write_array(out, count);
    for (size_t i = 0; i < count; i++)
        write_piece(out, &pieces[i], true);
}

void sl_write_offered_pieces(sl_writer_t *out, const sl_job_t *job, const sl_plan_t *plan)
{
    bool is_placed[SL_MAX_PIECE_TYPES] = {false};
    for (size_t i = 0; i < plan->placement_count; i++)
        is_placed[plan->placements[i].piece] = true;
    sl_write_member(out, "pieces");
    sl_write_array(out, job->piece_count);
    for (size_t i = 0; i < job->piece_count; i++)
        write_piece(out, &job->pieces[i], is_placed[i]);
}

bool sl_is_piece_key(msgpack_object_str key)
{
    return sl_fields_name_loosely(piece_fields, key);
}
