#include "tests/fuzz/job_maker.h"

#include "proto/job/answer.h"
#include "proto/job/pieces.h"

enum { MAX_SMALL_PIECES = 4, REMEMBERED = 4 };

static const char *const classes[] = {NULL, "knot", "stain"};

typedef struct {
    sl_bytes_t choices;
    bool is_small;
    sl_length_t step[2]; /* most lengths are multiples of it */
    sl_length_t board[2];
    sl_length_t recent[REMEMBERED];
    size_t lengths_made;
} maker_t;

/* Below a count of at most 256. When the bytes run out it is 0, which is always the plainest choice. */
static int choose(maker_t *self, size_t count)
{
    if (self->choices.size == 0)
        return 0;
    self->choices.size--;
    return (int)((uint8_t)*self->choices.data++ % count);
}

#define PICK(self, array) (array)[choose(self, sizeof(array) / sizeof *(array))]

static bool one_in(maker_t *self, int count)
{
    return choose(self, (size_t)count) == 1;
}

/* Whole steps, so that exact fits are common, and now and then a near miss. */
static sl_length_t make_small_length(maker_t *self, sl_axis_t axis, int parts, sl_length_t least)
{
    const sl_length_t step = self->step[axis];
    const size_t most = (size_t)SL_MAX(self->board[axis] / step / parts, 2);
    if (one_in(self, 16))
        return self->board[axis];
    const sl_length_t length = ((least > 0) + choose(self, most + 1)) * step;
    return length > 0 && one_in(self, 32) ? length + (choose(self, 2) ? 1 : -1) : length;
}

/* Mostly up to a part of the board's side. */
static sl_length_t make_length(maker_t *self, sl_axis_t axis, int parts, sl_length_t least)
{
    if (self->is_small)
        return make_small_length(self, axis, parts, least);
    const sl_length_t side = self->board[axis], step = self->step[axis];
    const sl_length_t extremes[] = {0, 1, step, side, 2 * side, self->board[sl_other(axis)], SL_MAX_SIDE};
    const int kind = choose(self, 16);
    sl_length_t length;
    if (kind == 15)
        length = PICK(self, extremes);
    else if (kind >= 13)
        length = PICK(self, self->recent);
    else if (kind >= 11)
        length = side / parts / (1 + choose(self, 12));
    else if (kind == 10)
        length = side / parts * choose(self, 256) / 255;
    else
        length = (1 + side / step / parts * choose(self, 256) / 256) * step;
    if (one_in(self, 32))
        length += choose(self, 2) ? 1 : -1;
    return self->recent[self->lengths_made++ % REMEMBERED] = SL_MIN(SL_MAX(length, least), SL_MAX_SIDE);
}

static void make_small_board(maker_t *self)
{
    self->step[SL_X] = self->step[SL_Y] = one_in(self, 4) ? SL_UNIT / 10 : SL_UNIT;
    self->board[SL_X] = self->step[SL_X] * (3 + choose(self, 10));
    self->board[SL_Y] = self->step[SL_Y] * (2 + choose(self, 7));
}

static void make_board(maker_t *self)
{
    static const sl_length_t steps[] = {SL_UNIT, SL_UNIT / 10, SL_UNIT / 16, 1, 7, 1001, 9973 * SL_UNIT};
    static const int magnifications[] = {1, 1, 1, 1, 10, 37, 1000, 1000003};
    self->step[SL_X] = PICK(self, steps);
    self->step[SL_Y] = one_in(self, 8) ? PICK(self, steps) : self->step[SL_X];
    for (sl_axis_t axis = SL_X; axis <= SL_Y; axis++) {
        const sl_length_t side = self->step[axis] * (1 + choose(self, 256));
        self->board[axis] = side * PICK(self, magnifications);
        self->board[axis] = SL_MIN(self->board[axis], SL_MAX_SIDE);
    }
}

static void make_stage_limits(maker_t *self, sl_saw_t *saw)
{
    static const int cuts[] = {1, 1, 2, 2, 3, 0, 6, INT32_MAX};
    if (saw->first_cut == SL_FIRST_ANY)
        saw->first_cut = choose(self, 2) ? SL_FIRST_RIP : SL_FIRST_CROSS;
    const int count = 1 + choose(self, one_in(self, 8) ? SL_MAX_LIMITED_STAGES : 4);
    saw->stage_count = saw->max_stages > 0 ? SL_MIN(count, saw->max_stages) : count;
    sl_axis_t axis = saw->first_cut == SL_FIRST_RIP ? SL_Y : SL_X;
    for (int i = 0; i < saw->stage_count; i++, axis = sl_other(axis)) {
        sl_stage_limits_t *limits = &saw->stages[i];
        limits->min_strip = one_in(self, 3) ? make_length(self, axis, 3, 0) : 0;
        limits->max_strip = one_in(self, 3) ? make_length(self, axis, 1, 1) : 0;
        if (limits->max_strip > 0)
            limits->max_strip = SL_MAX(limits->max_strip, limits->min_strip);
        limits->limits_cuts = one_in(self, 3);
        limits->max_cuts = limits->limits_cuts ? PICK(self, cuts) : 0;
    }
}

static void make_arbor(maker_t *self, sl_saw_t *saw)
{
    saw->first_cut = SL_FIRST_RIP;
    saw->pocket_count = 1 + choose(self, !self->is_small && one_in(self, 8) ? SL_MAX_POCKETS : 5);
    for (int i = 0; i < saw->pocket_count; i++)
        saw->arbor[i] = make_length(self, SL_Y, 2, 1);
}

static sl_saw_t make_saw(maker_t *self)
{
    static const int stages[] = {0, 0, 0, 0, 1, 2, 2, 3, 3, 4, 7, INT32_MAX};
    sl_saw_t saw = {0};
    saw.max_stages = PICK(self, stages);
    saw.first_cut = (sl_first_cut_t)choose(self, 3);
    saw.avoids_defects = one_in(self, 3);
    saw.keeps_offcuts = one_in(self, 3);
    saw.kerf = one_in(self, 2) ? make_length(self, SL_Y, 32, 0) : 0;
    for (sl_axis_t axis = SL_X; axis <= SL_Y; axis++) {
        saw.trim_low[axis] = one_in(self, 4) ? make_length(self, axis, 16, 0) : 0;
        saw.trim_high[axis] = one_in(self, 4) ? make_length(self, axis, 16, 0) : 0;
        saw.min_offcut[axis] = saw.keeps_offcuts ? make_length(self, axis, 4, 0) : 0;
        saw.has_own_kerf[axis] = one_in(self, 4);
        saw.own_kerf[axis] = saw.has_own_kerf[axis] ? make_length(self, axis, 32, 0) : 0;
    }
    const int odds = self->is_small ? 4 : 8;
    saw.defect_margin = one_in(self, odds) ? make_length(self, SL_Y, 32, 0) : 0;
    saw.min_waste = one_in(self, odds) ? make_length(self, SL_X, self->is_small ? 3 : 16, 0) : 0;
    if (one_in(self, odds))
        make_arbor(self, &saw);
    if (one_in(self, odds))
        make_stage_limits(self, &saw);
    saw.avoids_shaving = one_in(self, odds);
    return saw;
}

static sl_defect_t make_defect(maker_t *self)
{
    sl_defect_t defect = {.class_name = PICK(self, classes)};
    defect.face = (sl_face_t)choose(self, 3);
    for (sl_axis_t axis = SL_X; axis <= SL_Y; axis++) {
        const sl_length_t low = make_length(self, axis, 1, 0);
        const sl_length_t high = one_in(self, 8) ? low : low + make_length(self, axis, 8, 0);
        /* A small job meets no decoder, which would clip it. */
        const sl_length_t edge = self->is_small ? self->board[axis] : INT64_MAX;
        defect.rect.low[axis] = SL_MIN(low, edge);
        defect.rect.high[axis] = SL_MIN(high, edge);
    }
    return defect;
}

static size_t make_classes(maker_t *self, const char *const **first)
{
    const size_t count = one_in(self, 4) ? 1 + (size_t)choose(self, 2) : 0;
    *first = &classes[count == 1 ? 1 + choose(self, 2) : 1];
    return count;
}

static void make_piece(maker_t *self, sl_piece_t *piece, bool counted, bool stacked)
{
    static const double scales[] = {1, 1, 1, 1, 1, 0.1, 1e-6, 1e-300, 5e-324, 1e9, SL_MAX_VALUE / 255};
    static const int64_t quantities[] = {1, 1, 2, 3, 5, 20, 0, 1000, (int64_t)SL_MAX_WHOLE};
    static const char *const stacks[] = {"a", "a", "b", "c"};
    const bool valued = one_in(self, 2), limited = counted && !one_in(self, 4);
    for (sl_axis_t axis = SL_X; axis <= SL_Y; axis++)
        piece->size[axis] = make_length(self, axis, 2, 1);
    if (one_in(self, 10)) {
        const sl_axis_t axis = (sl_axis_t)choose(self, 2);
        const sl_length_t most = piece->size[axis] + make_length(self, axis, 1, 0);
        piece->max_size[axis] = SL_MIN(most, SL_MAX_SIDE);
    }
    piece->rotate = one_in(self, 3);
    piece->allow_count = make_classes(self, &piece->allow);
    piece->allow_one_face_count = make_classes(self, &piece->allow_one_face);
    piece->value = (double)piece->size[SL_X] / SL_UNIT * ((double)piece->size[SL_Y] / SL_UNIT);
    if (valued) {
        const double scale = PICK(self, scales);
        piece->value = choose(self, 256) * scale;
    }
    piece->quantity = limited ? PICK(self, quantities) : SL_NO_LIMIT;
    if (limited && stacked && !one_in(self, 4))
        piece->stack = PICK(self, stacks);
}

void make_job(sl_bytes_t choices, bool is_small, made_job_t *made)
{
    static const char *const ids[MAX_PIECES] = {"a", "b", "c", "d", "e", "f", "g", "h", "i", "j", "k", "l"};
    maker_t maker = {.choices = choices, .is_small = is_small};
    if (is_small)
        make_small_board(&maker);
    else
        make_board(&maker);
    sl_job_t *job = &made->job;
    *job = (sl_job_t){.board = {maker.board[SL_X], maker.board[SL_Y]},
                      .defects = made->defects,
                      .pieces = made->pieces,
                      .saw = make_saw(&maker)};

    job->piece_count = 1 + (size_t)choose(&maker, is_small ? MAX_SMALL_PIECES : MAX_PIECES);
    const bool stacked = one_in(&maker, is_small ? 4 : 8), counted = stacked || one_in(&maker, 3);
    for (size_t i = 0; i < job->piece_count; i++) {
        made->pieces[i] = (sl_piece_t){.id = ids[i]};
        make_piece(&maker, &made->pieces[i], counted, stacked);
    }
    job->defect_count = (size_t)choose(&maker, !is_small && one_in(&maker, 4) ? MAX_DEFECTS + 1 : 5);
    for (size_t i = 0; i < job->defect_count; i++)
        made->defects[i] = make_defect(&maker);
}

void write_job(const sl_job_t *job, sl_writer_t *out)
{
    sl_write_member(out, "id");
    sl_write_text(out, "fuzzed");
    sl_write_member(out, "saw");
    sl_write_saw(out, &job->saw);
    sl_write_pieces(out, job->pieces, job->piece_count);
    sl_write_scan(out, job);
}
