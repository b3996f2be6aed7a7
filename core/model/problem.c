#include "core/model/problem.h"

#include <errno.h>
#include <limits.h>
#include <math.h>
#include <stdlib.h>

#include "core/base/array.h"
#include "core/model/shapes.h"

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

sl_rect_t sl_defect_with_margin(const sl_job_t *job, const sl_defect_t *defect)
{
    sl_rect_t rect = defect->rect;
    for (int axis = 0; axis < 2; axis++) {
        rect.low[axis] = SL_MIN(SL_MAX(rect.low[axis] - job->saw.defect_margin, 0), job->board[axis]);
        rect.high[axis] = SL_MIN(SL_MAX(rect.high[axis] + job->saw.defect_margin, 0), job->board[axis]);
    }
    return rect;
}

static void add_defects(sl_problem_t *self, sl_class_table_t *classes)
{
    const sl_job_t *job = self->job;
    for (size_t i = 0; i < job->defect_count; i++) {
        sl_rect_t rect = sl_defect_with_margin(job, &job->defects[i]);
        for (sl_axis_t axis = SL_X; axis <= SL_Y; axis++) {
            rect.low[axis] += sl_saw_kerf(&job->saw, axis) - job->saw.trim_low[axis];
            rect.high[axis] -= job->saw.trim_low[axis];
        }
        if (sl_rects_overlap(&rect, &self->board))
            self->defects[self->defect_count++] =
                (sl_folded_defect_t){rect, sl_class_table_meet(classes, &job->defects[i])};
    }
}

static void add_grades(sl_problem_t *self)
{
    self->grade_count = 1;
    for (int i = 0; i < self->shape_count; i++) {
        sl_classes_t grade = self->shapes[i].allows;
        int known = 0;
        while (known < self->grade_count && self->grades[known] != grade)
            known++;
        if (known == SL_MAX_GRADES)
            self->grades_complete = false;
        else if (known == self->grade_count)
            self->grades[self->grade_count++] = grade;
    }
}

static bool fold(sl_problem_t *self)
{
    const sl_job_t *job = self->job;
    for (sl_axis_t axis = SL_X; axis <= SL_Y; axis++) {
        sl_length_t usable = job->board[axis] - job->saw.trim_low[axis] - job->saw.trim_high[axis];
        self->board.high[axis] = usable > 0 ? usable + sl_saw_kerf(&job->saw, axis) : 0;
    }
    sl_class_table_t classes = {.count = 0};
    for (size_t i = 0; i < job->piece_count; i++) {
        self->quantities[i] = (int)SL_MIN(job->pieces[i].quantity, INT_MAX);
        if (sl_piece_is_wanted(&job->pieces[i]))
            sl_class_table_learn(&classes, &job->pieces[i]);
    }
    add_defects(self, &classes);
    self->rules = sl_rules_of(job, self->defect_count > 0);
    if (!sl_shapes_make(self, &classes))
        return false;
    self->grades_complete = !classes.overflowed;
    add_grades(self);
    self->is_quantity_bound = can_run_out(self);
    self->capacity = (int)fmin(sl_job_capacity(job), SL_MAX_CAPACITY);
    return true;
}

int sl_problem_new(const sl_job_t *job, sl_problem_t **out)
{
    sl_problem_t *self = calloc(1, sizeof *self);
    if (!self)
        return -ENOMEM;
    self->job = job;
    self->tuning = &sl_default_tuning;
    self->quantities = sl_array_new(job->piece_count, sizeof *self->quantities);
    self->defects = sl_array_new(job->defect_count, sizeof *self->defects);
    if (!self->quantities || !self->defects || !fold(self)) {
        sl_problem_destroy(&self);
        return -ENOMEM;
    }
    *out = self;
    return 0;
}

sl_length_t sl_problem_step(const sl_problem_t *self, sl_axis_t axis)
{
    sl_length_t step = sl_gcd(self->board.high[axis], sl_rules_clearance(&self->rules, axis));
    for (const sl_shape_t *shape = self->shapes; shape < self->shapes + self->shape_count; shape++)
        if (sl_shape_fits(shape, &self->board))
            step = sl_gcd(sl_gcd(step, shape->size[axis]), shape->slack_axis == axis ? shape->slack : 0);
    for (const sl_folded_defect_t *defect = self->defects; defect < self->defects + self->defect_count;
         defect++)
        step = sl_gcd(sl_gcd(step, llabs(defect->rect.low[axis])), llabs(defect->rect.high[axis]));
    return SL_MAX(step, 1);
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
