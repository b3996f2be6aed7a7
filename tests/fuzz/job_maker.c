#include "tests/fuzz/job_maker.h"

#include "proto/job/answer.h"

enum { MAX_DEFECTS = 24, MAX_PIECES = 12, REMEMBERED = 4 };

static const char *const classes[] = {NULL, "knot", "stain"};

typedef struct {
    sl_bytes_t choices;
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

/* Mostly up to a part of the board's side. */
static sl_length_t make_length(maker_t *self, sl_axis_t axis, int parts, sl_length_t least)
{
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
    }
    return saw;
}

static void write_scan(maker_t *self, sl_writer_t *out)
{
    sl_defect_t defects[MAX_DEFECTS];
    const size_t count = (size_t)choose(self, one_in(self, 4) ? MAX_DEFECTS + 1 : 5);
    for (sl_defect_t *defect = defects; defect < defects + count; defect++) {
        defect->class_name = PICK(self, classes);
        for (sl_axis_t axis = SL_X; axis <= SL_Y; axis++) {
            const sl_length_t low = make_length(self, axis, 1, 0);
            defect->rect.low[axis] = low;
            defect->rect.high[axis] = one_in(self, 8) ? low : low + make_length(self, axis, 8, 0);
        }
    }
    sl_write_scan(out, &(sl_job_t){.board = {self->board[SL_X], self->board[SL_Y]},
                                   .defects = defects,
                                   .defect_count = count});
}

static void write_piece(maker_t *self, sl_writer_t *out, bool counted)
{
    static const double scales[] = {1, 1, 1, 1, 1, 0.1, 1e-6, 1e-300, 5e-324, 1e9, SL_MAX_VALUE / 255};
    static const int64_t quantities[] = {1, 1, 2, 3, 5, 20, 0, 1000, (int64_t)SL_MAX_WHOLE};
    const bool valued = one_in(self, 2), limited = counted && !one_in(self, 4);
    sl_write_map_begin(out);
    const sl_length_t length = make_length(self, SL_X, 2, 1);
    sl_put_size(out, (sl_length_t[]){length, make_length(self, SL_Y, 2, 1)});
    sl_put_bool(out, "rotate", one_in(self, 3));

    const int allowed = one_in(self, 4) ? 1 + choose(self, 2) : 0;
    sl_write_key(out, "allow");
    sl_write_array(out, (size_t)allowed);
    for (int i = 1; i <= allowed; i++)
        sl_write_text(out, classes[i]);
    if (valued) {
        const double scale = PICK(self, scales);
        sl_write_key(out, "value");
        sl_write_number(out, choose(self, 256) * scale);
    }
    if (limited)
        sl_put_int(out, "quantity", PICK(self, quantities));
    sl_write_map_end(out);
}

void make_job(sl_bytes_t choices, sl_writer_t *job)
{
    maker_t maker = {.choices = choices};
    make_board(&maker);
    sl_write_member(job, "id");
    sl_write_text(job, "fuzzed");

    const sl_saw_t saw = make_saw(&maker);
    sl_write_member(job, "saw");
    sl_write_saw(job, &saw);

    const int count = 1 + choose(&maker, MAX_PIECES);
    const bool counted = one_in(&maker, 3);
    sl_write_member(job, "pieces");
    sl_write_array(job, (size_t)count);
    for (int i = 0; i < count; i++)
        write_piece(&maker, job, counted);
    write_scan(&maker, job);
}
