#include "core/search/strips/chopper.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/array.h"

static int steps_up(const sl_chopper_t *self, sl_length_t length)
{
    return (int)SL_MIN((SL_MAX(length, 0) + self->step - 1) / self->step, self->last + 1);
}

static int steps_down(const sl_chopper_t *self, sl_length_t length)
{
    return length < 0 ? -1 : (int)SL_MIN(length / self->step, self->last);
}

static bool varies_in_length(const sl_chopper_t *self, const sl_shape_t *shape)
{
    return shape->growth == 1 && shape->slack > 0 && shape->slack_axis == self->axis;
}

bool sl_chopper_init(sl_chopper_t *self, const sl_problem_t *problem, sl_axis_t axis, sl_length_t step,
                     const double *prices)
{
    *self = (sl_chopper_t){problem,
                           axis,
                           step,
                           (int)(problem->board.high[axis] / step),
                           sl_rules_strip_limits(&problem->rules, 2, axis),
                           .defects = sl_defects_copy(problem),
                           .prices = prices};
    self->far = steps_up(self, problem->rules.gaps[SL_BEFORE_STRIP][axis].least);
    self->near = steps_down(self, problem->rules.gaps[SL_BEFORE_STRIP][axis].most_shaved);
    size_t places = (size_t)self->last + 2, queues = 0;
    for (int i = 0; i < problem->shape_count; i++)
        queues += varies_in_length(self, &problem->shapes[i]);
    self->items = sl_array_new((size_t)problem->shape_count, sizeof *self->items);
    self->queues = sl_array_new(queues * places, sizeof *self->queues);
    self->ends = sl_array_new(places, sizeof *self->ends);
    self->starts = sl_array_new(places, sizeof *self->starts);
    self->is_barred = sl_array_new(places, sizeof *self->is_barred);
    sl_defects_sort(self->defects, axis);
    return self->defects.items && self->items && self->queues && self->ends && self->starts &&
           self->is_barred;
}

void sl_chopper_free(sl_chopper_t *self)
{
    free(self->defects.items);
    free(self->items);
    free(self->queues);
    free(self->ends);
    free(self->starts);
    free(self->is_barred);
}

static void list_items(sl_chopper_t *self, const sl_rect_t *strip, int first)
{
    const sl_problem_t *problem = self->problem;
    sl_axis_t axis = self->axis, across = sl_other(axis);
    sl_length_t width = sl_rect_size(strip, across);
    int *queue = self->queues;
    self->item_count = 0;
    for (const sl_shape_t *shape = problem->shapes; shape < problem->shapes + problem->shape_count; shape++) {
        if (!sl_shape_suits_strip(shape, across, width) || self->prices[shape->piece] == 0)
            continue;
        sl_length_t longest = shape->size[axis] + (varies_in_length(self, shape) ? shape->slack : 0);
        sl_chopper_item_t item = {shape, steps_up(self, SL_MAX(shape->size[axis], self->limits.least)),
                                  steps_down(self, SL_MIN(longest, self->limits.most)), .from = first,
                                  .queue = queue};
        sl_length_t extra = width - shape->size[across] + item.least * self->step - shape->size[axis];
        double price = (double)shape->worth * self->prices[shape->piece];
        item.value = price * (1 + shape->growth_rate * (double)extra);
        item.gain = price * shape->growth_rate * (double)self->step;
        if (item.least <= item.most)
            self->items[self->item_count++] = item;
        queue += item.least < item.most ? self->last + 2 : 0;
    }
    self->work += 2 * (int64_t)problem->shape_count;
}

static bool is_in_strip(const sl_chopper_t *self, const sl_folded_defect_t *defect, const sl_rect_t *strip)
{
    return sl_rects_overlap_on(&defect->rect, strip, sl_other(self->axis));
}

static void bar_cuts(sl_chopper_t *self, const sl_rect_t *strip)
{
    memset(self->is_barred, 0, (size_t)self->last + 1);
    for (int i = 0; i < self->defects.count; i++) {
        const sl_folded_defect_t *defect = &self->defects.items[i];
        int first = SL_MAX(steps_down(self, sl_cut_below(self->problem, defect, self->axis)) + 1, 1);
        int end =
            steps_up(self, SL_MIN(sl_cut_above(self->problem, defect, self->axis), strip->high[self->axis]));
        if (first < end && is_in_strip(self, defect, strip))
            memset(&self->is_barred[first], true, (size_t)(end - first));
    }
}

/* Takes in the defects that begin before a place, and returns the first place that needs it done again. */
static int pass_defects(sl_chopper_t *self, const sl_rect_t *strip, int place, int *next)
{
    for (; *next < self->defects.count; ++*next) {
        const sl_folded_defect_t *defect = &self->defects.items[*next];
        if (!is_in_strip(self, defect, strip))
            continue;
        if (defect->rect.low[self->axis] >= place * self->step)
            return steps_down(self, defect->rect.low[self->axis]) + 1;
        int past = steps_up(self, defect->rect.high[self->axis]);
        for (sl_chopper_item_t *item = self->items; item < self->items + self->item_count; item++)
            if (sl_defect_spoils(defect, item->shape->allows))
                item->from = SL_MAX(item->from, past);
    }
    return INT32_MAX;
}

static double value_from(const sl_chopper_t *self, const sl_chopper_item_t *item, int start, int end)
{
    return self->starts[start] + item->value + item->gain * (end - start - item->least);
}

/* Value is linear in length, so the best start is a sliding maximum. */
static double vary_length(const sl_chopper_t *self, sl_chopper_item_t *item, int end)
{
    int start = end - item->least;
    double value = value_from(self, item, start, end);
    while (item->tail > item->head && value_from(self, item, item->queue[item->tail - 1], end) < value)
        item->tail--;
    item->queue[item->tail++] = start;
    while (item->queue[item->head] < SL_MAX(item->from, end - item->most))
        item->head++;
    return value_from(self, item, item->queue[item->head], end);
}

static double best_ending_at(sl_chopper_t *self, int end)
{
    double best = -INFINITY;
    for (sl_chopper_item_t *item = self->items; item < self->items + self->item_count; item++) {
        int start = end - item->least;
        if (start < item->from)
            continue;
        double value =
            item->least < item->most ? vary_length(self, item, end) : self->starts[start] + item->value;
        best = SL_MAX(best, value);
    }
    return best;
}

/* From the place `first` on. Returns where the best row ends, which is there if it has no piece. */
static int solve(sl_chopper_t *self, const sl_rect_t *strip, int first)
{
    const sl_rules_t *rules = &self->problem->rules;
    list_items(self, strip, first);
    if (!sl_rules_may_cut_defects(rules))
        bar_cuts(self, strip);
    double *ends = self->ends, long_ago = -INFINITY;
    int best = first, next_defect = 0, next_change = 0;
    ends[first] = self->starts[first] = 0;
    for (int place = first + 1; place <= self->last && self->item_count > 0; place++) {
        if (place >= next_change)
            next_change = pass_defects(self, strip, place, &next_defect);
        double end = best_ending_at(self, place);
        ends[place] = self->is_barred[place] ? -INFINITY : end;
        if (place - SL_MAX(self->far, 1) >= first)
            long_ago = SL_MAX(long_ago, ends[place - SL_MAX(self->far, 1)]);
        double start = SL_MAX(long_ago, ends[place]);
        for (int before = SL_MAX(place - self->near, first); before < place; before++)
            start = SL_MAX(start, ends[before]);
        self->starts[place] = self->is_barred[place] ? -INFINITY : start;
        if (ends[place] > ends[best] &&
            sl_rules_allow_waste(rules, SL_AT_END, self->axis, strip->high[self->axis] - place * self->step))
            best = place;
    }
    self->work += (int64_t)(self->last - first) * (3 + self->item_count + self->near) +
                  4 * (int64_t)self->defects.count;
    return best;
}

double sl_chopper_value(sl_chopper_t *self, const sl_rect_t *strip)
{
    return self->ends[solve(self, strip, 0)];
}

/* The piece that the best row has just before a place. */
static sl_spot_t piece_before(sl_chopper_t *self, const sl_rect_t *strip, int first, int end)
{
    sl_spot_t best = {*strip, NULL};
    double most = -INFINITY;
    for (int i = 0; i < self->item_count; i++)
        self->items[i].from = first;
    pass_defects(self, strip, end, &(int){0});
    for (const sl_chopper_item_t *item = self->items; item < self->items + self->item_count; item++) {
        for (int start = SL_MAX(item->from, end - item->most); start <= end - item->least; start++) {
            if (value_from(self, item, start, end) > most) {
                most = value_from(self, item, start, end);
                best = (sl_spot_t){sl_rect_slice(strip, self->axis, start * self->step, end * self->step),
                                   item->shape};
            }
        }
        self->work += 4 + item->most - item->least;
    }
    return best;
}

/* Adds the pieces of the best row, from the last to the first. */
static void trace(sl_chopper_t *self, const sl_rect_t *strip, int first, sl_layout_t *row)
{
    for (int end = solve(self, strip, first); end > first;) {
        sl_spot_t spot = piece_before(self, strip, first, end);
        sl_layout_add_all(row, &spot, 1);
        int start = end = (int)(spot.rect.low[self->axis] / self->step);
        while (self->ends[end] != self->starts[start] ||
               (start - end > self->near && start - end < self->far))
            end--;
    }
}

bool sl_chopper_lay(sl_chopper_t *self, const sl_rect_t *strip, double *prices, int *inventory,
                    sl_layout_t *layout)
{
    sl_layout_t row = {0};
    bool is_as_planned = true;
    trace(self, strip, 0, &row);
    for (int first = 0; row.count > 0;) {
        sl_spot_t spot = row.items[--row.count];
        int piece = spot.shape->piece;
        if (inventory[piece] == 0) {
            is_as_planned = false;
            prices[piece] = 0;
            sl_layout_clear(&row);
            trace(self, strip, first, &row);
            continue;
        }
        inventory[piece]--;
        first = (int)(spot.rect.high[self->axis] / self->step);
        sl_layout_add_all(layout, &spot, 1);
        if (sl_rules_are_strict(&self->problem->rules))
            sl_layout_add_cuts(layout, strip, &spot.rect, self->axis);
    }
    sl_layout_free(&row);
    return is_as_planned;
}
