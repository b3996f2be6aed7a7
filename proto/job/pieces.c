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

typedef struct {
    const char *id;
    size_t index;
} label_t;

static int compare_labels(const void *left, const void *right)
{
    const label_t *a = left, *b = right;
    const int order = strcmp(a->id, b->id);
    return order ? order : (a->index > b->index) - (a->index < b->index);
}

static int require_unique_ids(const sl_node_t *node, const sl_piece_t *pieces, size_t count)
{
    label_t labels[SL_MAX_PIECE_TYPES];
    for (size_t i = 0; i < count; i++)
        labels[i] = (label_t){pieces[i].id, i};
    qsort(labels, count, sizeof *labels, compare_labels);
    for (size_t i = 1; i < count; i++) {
        if (strcmp(labels[i - 1].id, labels[i].id) == 0) {
            const sl_node_t piece = sl_node_element(node, labels[i].index);
            const sl_node_t id = sl_node_member(&piece, "id");
            return SL_BLAME(&id, SL_INVALID_JOB, "is also the id of pieces[%zu]", labels[i - 1].index);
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
    job->pieces = pieces;
    return error ? error : require_unique_ids(node, pieces, job->piece_count);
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

static void write_piece(sl_writer_t *out, const sl_piece_t *piece)
{
    sl_write_map_begin(out);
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
    sl_write_map_end(out);
}

void sl_write_pieces(sl_writer_t *out, const sl_piece_t *pieces, size_t count)
{
    sl_write_member(out, "pieces");
    sl_write_array(out, count);
    for (size_t i = 0; i < count; i++)
        write_piece(out, &pieces[i]);
}

bool sl_is_piece_key(msgpack_object_str key)
{
    return sl_fields_name_loosely(piece_fields, key);
}
