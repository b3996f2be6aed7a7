#include "core/model/problem.h"

#include <errno.h>
#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/array.h"

enum { MAX_CLASSES = 64, MAX_DECIMALS = 12 };

/* Leaves room to add up the most pieces that a board can hold. */
#define MAX_WORTH (0x1p62 / SL_MAX_CAPACITY)

typedef struct {
    const char *names[MAX_CLASSES];
    int count;
    sl_classes_t on_board;
} classes_t;

static sl_classes_t find_class(const classes_t *classes, const char *name)
{
    for (int i = 0; name && i < classes->count; i++)
        if (strcmp(classes->names[i], name) == 0)
            return (sl_classes_t)1 << i;
    return 0;
}

static sl_classes_t allowed_classes(sl_problem_t *self, classes_t *classes, const sl_piece_t *piece)
{
    sl_classes_t allows = 0;
    for (size_t i = 0; i < piece->allow_count; i++) {
        sl_classes_t bit = find_class(classes, piece->allow[i]);
        if (!bit && classes->count < MAX_CLASSES) {
            bit = (sl_classes_t)1 << classes->count;
            classes->names[classes->count++] = piece->allow[i];
        }
        self->grades_complete &= bit != 0;
        allows |= bit;
    }
    return allows;
}

static bool is_wanted(const sl_piece_t *piece)
{
    return piece->value > 0 && piece->quantity > 0;
}

static bool is_whole(double number)
{
    return fabs(number - rint(number)) <= number * 1e-15;
}

static bool may_fit(const sl_problem_t *self, const sl_piece_t *piece)
{
    sl_length_t length = piece->size[SL_X] + self->kerf;
    sl_length_t width = piece->size[SL_Y] + self->kerf;
    return sl_shape_fits(&(sl_shape_t){.size = {length, width}}, &self->board) ||
           (piece->rotate && sl_shape_fits(&(sl_shape_t){.size = {width, length}}, &self->board));
}

/* The smallest power of ten that makes every value whole, or else the largest scale that fits. */
static double value_scale(const sl_problem_t *self)
{
    const sl_job_t *job = self->job;
    double largest = 0;
    for (size_t i = 0; i < job->piece_count; i++)
        if (is_wanted(&job->pieces[i]) && may_fit(self, &job->pieces[i]))
            largest = fmax(largest, job->pieces[i].value);
    double scale = 1;
    for (int decimals = 0; decimals <= MAX_DECIMALS && largest * scale <= MAX_WORTH; decimals++) {
        size_t i = 0;
        while (i < job->piece_count &&
               (!is_wanted(&job->pieces[i]) || is_whole(job->pieces[i].value * scale)))
            i++;
        if (i == job->piece_count)
            return scale;
        scale *= 10;
    }
    return largest > 0 ? fmin(MAX_WORTH / largest, 1e300) : 1;
}

static void reduce_worths(sl_problem_t *self)
{
    sl_worth_t common = 0;
    for (int i = 0; i < self->shape_count; i++)
        common = sl_gcd(self->shapes[i].worth, common);
    if (common <= 1)
        return;
    for (int i = 0; i < self->shape_count; i++)
        self->shapes[i].worth /= common;
    self->worth_unit *= (double)common;
}

static void add_shapes(sl_problem_t *self, classes_t *classes)
{
    const sl_job_t *job = self->job;
    double scale = value_scale(self);
    self->worth_unit = 1 / scale;
    for (size_t i = 0; i < job->piece_count; i++) {
        const sl_piece_t *piece = &job->pieces[i];
        self->quantities[i] = (int)SL_MIN(piece->quantity, INT_MAX);
        if (!is_wanted(piece))
            continue;
        double worth = fmin(piece->value * scale, 2 * MAX_WORTH); /* caps only pieces that do not fit */
        sl_length_t length = piece->size[SL_X] + self->kerf;
        sl_length_t width = piece->size[SL_Y] + self->kerf;
        sl_shape_t shape = {
            .size = {length, width},
            .worth = (sl_worth_t)fmax(is_whole(worth) ? rint(worth) : ceil(worth), 1),
            .allows = allowed_classes(self, classes, piece),
            .piece = (int)i,
        };
        self->shapes[self->shape_count++] = shape;
        if (piece->rotate && length != width) {
            shape.size[SL_X] = width;
            shape.size[SL_Y] = length;
            shape.rotated = true;
            self->shapes[self->shape_count++] = shape;
        }
    }
    reduce_worths(self);
}

static bool can_run_out(const sl_problem_t *self)
{
    for (int i = 0; i < self->shape_count; i++) {
        const sl_shape_t *shape = &self->shapes[i];
        double copies = (double)self->quantities[shape->piece] + 1;
        if (self->job->pieces[shape->piece].quantity != SL_NO_LIMIT && sl_shape_fits(shape, &self->board) &&
            copies * sl_shape_area(shape) <= sl_rect_area(&self->board) * (1 + 1e-9))
            return true;
    }
    return false;
}

static void add_defects(sl_problem_t *self, classes_t *classes)
{
    const sl_job_t *job = self->job;
    for (size_t i = 0; i < job->defect_count; i++) {
        sl_folded_defect_t defect = {job->defects[i].rect, find_class(classes, job->defects[i].class_name)};
        for (int axis = 0; axis < 2; axis++) {
            defect.rect.low[axis] += self->kerf - job->saw.trim_low[axis];
            defect.rect.high[axis] -= job->saw.trim_low[axis];
        }
        if (sl_rects_overlap(&defect.rect, &self->board)) {
            self->defects[self->defect_count++] = defect;
            classes->on_board |= defect.class_bit;
        }
    }
}

static void add_grades(sl_problem_t *self, sl_classes_t on_board)
{
    self->grade_count = 1;
    for (int i = 0; i < self->shape_count; i++) {
        sl_classes_t grade = self->shapes[i].allows & on_board;
        int known = 0;
        while (known < self->grade_count && self->grades[known] != grade)
            known++;
        if (known == SL_MAX_GRADES)
            self->grades_complete = false;
        else if (known == self->grade_count)
            self->grades[self->grade_count++] = grade;
    }
}

int sl_problem_new(const sl_job_t *job, sl_problem_t **out)
{
    sl_problem_t *self = calloc(1, sizeof *self);
    if (!self)
        return -ENOMEM;
    self->shapes = sl_array_new(2 * job->piece_count, sizeof *self->shapes);
    self->quantities = sl_array_new(job->piece_count, sizeof *self->quantities);
    self->defects = sl_array_new(job->defect_count, sizeof *self->defects);
    if (!self->shapes || !self->quantities || !self->defects) {
        sl_problem_destroy(&self);
        return -ENOMEM;
    }
    self->job = job;
    self->kerf = job->saw.kerf;
    self->capacity = (int)fmin(sl_job_capacity(job), SL_MAX_CAPACITY);
    self->grades_complete = true;
    for (int axis = 0; axis < 2; axis++) {
        sl_length_t usable = job->board[axis] - job->saw.trim_low[axis] - job->saw.trim_high[axis];
        self->board.high[axis] = usable > 0 ? usable + self->kerf : 0;
    }
    classes_t classes = {.count = 0};
    add_shapes(self, &classes);
    add_defects(self, &classes);
    add_grades(self, classes.on_board);
    self->is_quantity_bound = can_run_out(self);
    self->rules = sl_rules_of(&job->saw, self->defect_count > 0);
    self->tuning = &sl_default_tuning;
    *out = self;
    return 0;
}

void sl_problem_destroy(sl_problem_t **self)
{
    if (!*self)
        return;
    free((*self)->shapes);
    free((*self)->quantities);
    free((*self)->defects);
    free(*self);
    *self = NULL;
}
