#include "proto/job/plan_decoder.h"

#include <math.h>
#include <stdlib.h>

#include "core/model/job.h"
#include "proto/codec/token.h"
#include "proto/job/clip.h"

#define ANY_TEXT .max = 1024
#define ANY_COUNT .max = SL_MAX_WHOLE
#define LONGEST_ARBOR (2.0 * (SL_MAX_POCKETS + 1) * SL_MAX_SIDE / SL_UNIT)

/* A blade that overhangs the board's edge has a negative place, and a defect may lie a margin's width past
 * the largest board. The field may allow more. */
static int read_place(const sl_node_t *node, const sl_field_t *field, void *out)
{
    double number;
    const double most = fmax(field->max, sl_in_units(2 * SL_MAX_SIDE));
    const int error = sl_read_real(node, &(sl_field_t){.min = -most, .max = most}, &number);
    if (!error)
        *(sl_length_t *)out = llrint(number * SL_UNIT);
    return error;
}

#define PLACE(key, type, member)                                                                             \
    {                                                                                                        \
        SL_FIELD(key, read_place, type, member), .required = true                                            \
    }

/* A mark starts with its rectangle, so this reads either. */
static const sl_field_t corner_fields[] = {
    PLACE("x1", sl_rect_t, low[SL_X]),
    PLACE("y1", sl_rect_t, low[SL_Y]),
    PLACE("x2", sl_rect_t, high[SL_X]),
    PLACE("y2", sl_rect_t, high[SL_Y]),
    {0},
};

static int read_corners(const sl_node_t *node, const sl_field_t *field, void *out)
{
    (void)field;
    return sl_read_known(node, corner_fields, out);
}

static int read_defect(const sl_node_t *node, const sl_field_t *field, void *out)
{
    static const sl_field_t fields[] = {
        {SL_FIELD("class", sl_read_text, sl_mark_t, name), ANY_TEXT},
        {SL_FIELD("face", sl_read_face, sl_mark_t, face)},
        {0},
    };
    const int error = read_corners(node, field, out);
    return error ? error : sl_read_known(node, fields, out);
}

static int read_is_true(const sl_node_t *node, const sl_field_t *field, void *out)
{
    (void)field;
    *(bool *)out = node->value.type == MSGPACK_OBJECT_BOOLEAN && node->value.via.boolean;
    return 0;
}

static int read_has_items(const sl_node_t *node, const sl_field_t *field, void *out)
{
    (void)field;
    *(bool *)out = sl_node_count(node) > 0;
    return 0;
}

static int read_placement(const sl_node_t *node, const sl_field_t *field, void *out)
{
    static const sl_field_t fields[] = {
        {SL_FIELD("piece", sl_read_id, sl_mark_t, name), .required = true, ANY_TEXT},
        PLACE("x", sl_mark_t, rect.low[SL_X]),
        PLACE("y", sl_mark_t, rect.low[SL_Y]),
        PLACE("length", sl_mark_t, rect.high[SL_X]),
        PLACE("width", sl_mark_t, rect.high[SL_Y]),
        {SL_FIELD("rotated", read_is_true, sl_mark_t, rotated)},
        {SL_FIELD("good_face", sl_read_face, sl_mark_t, face)},
        {SL_FIELD("stack", sl_read_id, sl_mark_t, stack), ANY_TEXT},
        {SL_FIELD("cutlist", sl_read_text, sl_mark_t, cutlist), ANY_TEXT},
        {0},
    };
    (void)field;
    sl_mark_t *mark = out;
    const int error = sl_read_known(node, fields, mark);
    for (int axis = 0; axis < 2; axis++)
        mark->rect.high[axis] += mark->rect.low[axis];
    return error;
}

/* An entry of `pieces`. */
static int read_row(const sl_node_t *node, const sl_field_t *field, void *out)
{
    static const sl_field_t fields[] = {
        {SL_FIELD("id", sl_read_id, sl_mark_t, name), ANY_TEXT},
        {SL_FIELD("cutlist", sl_read_text, sl_mark_t, cutlist), ANY_TEXT},
        {SL_FIELD("rotate", read_is_true, sl_mark_t, may_rotate)},
        {SL_FIELD("columns", sl_read_extras, sl_mark_t, columns)},
        {0},
    };
    (void)field;
    return sl_read_known(node, fields, out);
}

static int read_cut(const sl_node_t *node, const sl_field_t *field, void *out)
{
    static const char *const kinds[] = {[SL_X] = "cross", [SL_Y] = "rip", NULL};
    static const sl_field_t fields[] = {
        {SL_FIELD("kind", sl_read_choice, sl_cut_t, axis), .required = true, .choices = kinds},
        PLACE("at", sl_cut_t, at),
        {SL_FIELD("stage", sl_read_int, sl_cut_t, stage), .max = INT32_MAX},
        {SL_FIELD("panel", read_corners, sl_cut_t, panel), .required = true},
        {0},
    };
    (void)field;
    return sl_read_known(node, fields, out);
}

static int read_list(const sl_node_t *plan, const char *key, sl_read_fn *read, size_t item_size, void **items,
                     size_t *count)
{
    const sl_node_t list = sl_node_member(plan, key);
    if (sl_node_is_absent(&list))
        return 0;
    int error = sl_read_array(&list, &(sl_field_t){ANY_COUNT}, item_size, items, count);
    for (size_t i = 0; !error && i < *count; i++) {
        const sl_node_t element = sl_node_element(&list, i);
        error = read(&element, NULL, (char *)*items + i * item_size);
    }
    return error;
}

static int read_marks(const sl_node_t *plan, const char *key, sl_read_fn *read, sl_marks_t *marks)
{
    void *items = NULL;
    const int error = read_list(plan, key, read, sizeof(sl_mark_t), &items, &marks->count);
    marks->items = items;
    return error;
}

static int compare_texts(const char *a, const char *b)
{
    return a && b ? strcmp(a, b) : SL_COMPARE(a != NULL, b != NULL);
}

int sl_mark_compare(const sl_mark_t *a, const sl_mark_t *b)
{
    const int order = compare_texts(a->cutlist, b->cutlist);
    return order != 0 ? order : compare_texts(a->name, b->name);
}

static int by_identity(const void *a, const void *b)
{
    return sl_mark_compare(a, b);
}

/* Gives each placement what its row in `pieces` says. */
static int join_rows(const sl_node_t *plan, sl_marks_t *pieces)
{
    sl_marks_t rows = {0};
    const int error = read_marks(plan, "pieces", read_row, &rows);
    if (error)
        return error;
    if (rows.items)
        qsort(rows.items, rows.count, sizeof *rows.items, by_identity);
    for (size_t i = 0; pieces->items && i < pieces->count; i++) {
        sl_mark_t *piece = &pieces->items[i];
        const sl_mark_t *row =
            rows.items ? bsearch(piece, rows.items, rows.count, sizeof *rows.items, by_identity) : NULL;
        piece->may_rotate = piece->rotated || (row && row->may_rotate);
        if (row)
            piece->columns = row->columns;
    }
    return 0;
}

static void find_orders(sl_decoded_plan_t *self)
{
    const sl_mark_t *pieces = self->pieces.items;
    if (!pieces || self->pieces.count == 0)
        return;
    for (size_t i = 1; i < self->pieces.count; i++)
        self->mixes_orders |= compare_texts(pieces[i].cutlist, pieces[0].cutlist) != 0;
    self->cutlist = self->mixes_orders ? NULL : pieces[0].cutlist;
}

static int read_members(const sl_node_t *node, const sl_field_t *field, void *out)
{
    return sl_read_known(node, field->members, out);
}

static int read_both_kerfs(const sl_node_t *node, const sl_field_t *field, void *out)
{
    sl_length_t *kerf = out;
    const int error = sl_read_margin(node, field, &kerf[SL_X]);
    kerf[SL_Y] = kerf[SL_X];
    return error;
}

static int read_arbor(const sl_node_t *node, const sl_field_t *field, void *out)
{
    sl_decoded_plan_t *self = out;
    return sl_read_sizes(node, field, self->arbor, &self->pocket_count);
}

static int read_unit(const sl_node_t *node, const sl_field_t *field, void *out)
{
    static const char *const units[] = {"mm", "cm", "m", "in", "ft", NULL};
    (void)field;
    int index;
    const int error = sl_read_choice(node, &(sl_field_t){.choices = units}, &index);
    if (!error)
        *(const char **)out = units[index];
    return error;
}

int sl_plan_decode(const sl_node_t *plan, sl_decoded_plan_t *out)
{
    static const sl_field_t board_fields[] = {
        {SL_FIELD("length", sl_read_size, sl_decoded_plan_t, board[SL_X]), .required = true},
        {SL_FIELD("width", sl_read_size, sl_decoded_plan_t, board[SL_Y]), .required = true},
        {SL_FIELD("material", sl_read_text, sl_decoded_plan_t, material), ANY_TEXT},
        {SL_FIELD("thickness", sl_read_margin, sl_decoded_plan_t, thickness)},
        {0},
    };
    static const sl_field_t saw_fields[] = {
        {SL_FIELD("kerf", read_both_kerfs, sl_decoded_plan_t, kerf)},
        {SL_FIELD("cross_kerf", sl_read_margin, sl_decoded_plan_t, kerf[SL_X])},
        {SL_FIELD("rip_kerf", sl_read_margin, sl_decoded_plan_t, kerf[SL_Y])},
        {SL_FIELD("defect_margin", sl_read_margin, sl_decoded_plan_t, defect_margin)},
        {SL_FIELD("max_stages", sl_read_int, sl_decoded_plan_t, max_stages), .max = INT32_MAX},
        {SL_FIELD("stages", read_has_items, sl_decoded_plan_t, limits_strips)},
        {SL_FIELD("shave_before_piece", read_is_true, sl_decoded_plan_t, may_shave)},
        {.name = "arbor", .read = read_arbor, .max = SL_MAX_POCKETS},
        {0},
    };
    static const sl_field_t fields[] = {
        {SL_FIELD("id", sl_read_id, sl_decoded_plan_t, id), .required = true, .min = 1, ANY_TEXT},
        {SL_FIELD("status", sl_read_text, sl_decoded_plan_t, status), .required = true, ANY_TEXT},
        {SL_FIELD("station", sl_read_text, sl_decoded_plan_t, station), ANY_TEXT},
        {SL_FIELD("note", sl_read_text, sl_decoded_plan_t, note), ANY_TEXT},
        {SL_FIELD("unit", read_unit, sl_decoded_plan_t, unit)},
        {SL_FIELD("seq", sl_read_int64, sl_decoded_plan_t, seq), ANY_COUNT},
        {SL_FIELD("attempt", sl_read_int64, sl_decoded_plan_t, attempt), ANY_COUNT},
        {SL_FIELD("planned_unix_ms", sl_read_int64, sl_decoded_plan_t, planned_unix_ms), ANY_COUNT},
        {SL_FIELD("yield", sl_read_real, sl_decoded_plan_t, yield), .max = 2},
        {.name = "board", .read = read_members, .required = true, .members = board_fields},
        {.name = "saw", .read = read_members, .members = saw_fields},
        {SL_FIELD("arbor_at", read_place, sl_decoded_plan_t, arbor_at), .max = LONGEST_ARBOR},
        {0},
    };
    sl_decoded_plan_t self = {.attempt = 1, .may_shave = true};
    void *cuts = NULL;
    int error = sl_read_known(plan, fields, &self);
    if (!error)
        error = read_marks(plan, "placements", read_placement, &self.pieces);
    if (!error)
        error = join_rows(plan, &self.pieces);
    if (!error)
        error = read_marks(plan, "defects", read_defect, &self.defects);
    if (!error)
        error = read_marks(plan, "offcuts", read_corners, &self.offcuts);
    if (!error)
        error = read_list(plan, "cuts", read_cut, sizeof(sl_cut_t), &cuts, &self.cut_count);
    self.cuts = cuts;
    const sl_node_t arbor_at = sl_node_member(plan, "arbor_at");
    if (sl_node_is_absent(&arbor_at))
        self.pocket_count = 0;
    if (error)
        return error;
    find_orders(&self);
    *out = self;
    return 0;
}

bool sl_plan_blade(const sl_decoded_plan_t *self, int index, sl_rect_t *out)
{
    sl_length_t high = self->arbor_at;
    for (int pocket = 0; pocket < index; pocket++)
        high += self->arbor[pocket] + self->kerf[SL_Y];
    const sl_length_t low = high - self->kerf[SL_Y];
    *out = (sl_rect_t){{0, SL_MAX(low, 0)}, {self->board[SL_X], SL_MIN(high, self->board[SL_Y])}};
    return self->pocket_count > 0 && high > 0 && low < self->board[SL_Y];
}

bool sl_plan_margin(const sl_decoded_plan_t *self, const sl_rect_t *defect, sl_rect_t *out)
{
    sl_rect_t grown;
    for (sl_axis_t axis = SL_X; axis <= SL_Y; axis++) {
        grown.low[axis] = defect->low[axis] - self->defect_margin;
        grown.high[axis] = defect->high[axis] + self->defect_margin;
    }
    *out = sl_clip(grown, self->board, 0);
    return self->defect_margin > 0 && sl_rect_area(out) > 0;
}

static double number_in(const sl_node_t *map, const char *key, double otherwise)
{
    const sl_node_t member = sl_node_member(map, key);
    double number;
    return sl_node_number(&member, &number) ? number : otherwise;
}

static double area_of(const sl_node_t *rect)
{
    return number_in(rect, "length", 0) * number_in(rect, "width", 0);
}

static bool is_spare(const sl_node_t *plan)
{
    const msgpack_object spare = sl_node_member(plan, "spare").value;
    return spare.type == MSGPACK_OBJECT_BOOLEAN && spare.via.boolean;
}

sl_plan_summary_t sl_plan_summarize(const sl_node_t *plan)
{
    static const sl_status_t statuses[] = {SL_FALLBACK, SL_FEASIBLE, SL_OPTIMAL};
    const sl_node_t board = sl_node_member(plan, "board"), status = sl_node_member(plan, "status");
    sl_plan_summary_t summary = {.board_area = is_spare(plan) ? 0 : area_of(&board),
                                 .yield = number_in(plan, "yield", 0),
                                 .elapsed_ms = number_in(plan, "elapsed_ms", 0),
                                 .time_limit_ms = number_in(plan, "time_limit_ms", 0)};
    for (size_t i = 0; i < sizeof statuses / sizeof *statuses; i++) {
        if (sl_node_is_text(&status, sl_status_name(statuses[i]))) {
            summary.has_status = true;
            summary.status = statuses[i];
        }
    }
    return summary;
}

static msgpack_object_kv scalar_in(sl_bytes_t map, const char *key)
{
    return (msgpack_object_kv){sl_text_object(key), sl_token_member(map, key)};
}

#define MAP_OF(entries)                                                                                      \
    {                                                                                                        \
        MSGPACK_OBJECT_MAP,                                                                                  \
        {                                                                                                    \
            .map = { sizeof(entries) / sizeof *(entries), (entries) }                                        \
        }                                                                                                    \
    }

sl_plan_summary_t sl_plan_summarize_bytes(sl_bytes_t plan)
{
    const sl_bytes_t board = sl_token_find(plan, "board");
    msgpack_object_kv size[] = {scalar_in(board, "length"), scalar_in(board, "width")};
    msgpack_object_kv members[] = {{sl_text_object("board"), MAP_OF(size)},
                                   scalar_in(plan, "status"),
                                   scalar_in(plan, "spare"),
                                   scalar_in(plan, "yield"),
                                   scalar_in(plan, "elapsed_ms"),
                                   scalar_in(plan, "time_limit_ms")};
    return sl_plan_summarize(&(sl_node_t){.value = MAP_OF(members)});
}

size_t sl_plan_placement_count(const sl_node_t *plan)
{
    const sl_node_t placements = sl_node_member(plan, "placements");
    return sl_node_count(&placements);
}

sl_placement_summary_t sl_plan_placement(const sl_node_t *plan, size_t index)
{
    const sl_node_t placements = sl_node_member(plan, "placements");
    const sl_node_t placement = sl_node_child(&placements, index);
    return (sl_placement_summary_t){sl_node_member(&placement, "piece").value, area_of(&placement),
                                    sl_node_member(&placement, "cutlist").value};
}

bool sl_plan_follows_complete_order(const sl_node_t *plan)
{
    if (is_spare(plan))
        return true;
    const sl_node_t pieces = sl_node_member(plan, "pieces");
    for (size_t i = 0; i < sl_node_count(&pieces); i++) {
        const sl_node_t piece = sl_node_child(&pieces, i);
        if (number_in(&piece, "quantity", 1) > 0)
            return false;
    }
    return !sl_node_is_absent(&pieces);
}
