#include "core/cuts/offcut.h"

/* The limit on one search, which must be enough to get past all its defects. */
enum { BASE_STEPS = 2000, STEPS_PER_DEFECT = 4 };

typedef struct {
    const sl_problem_t *problem;
    sl_offcut_cuts_t cuts;
    sl_rect_t best;
    double best_area;
    int steps;
    int max_steps;
} search_t;

bool sl_offcut_is_large(const sl_problem_t *problem, const sl_rect_t *rect)
{
    const sl_saw_t *saw = &problem->job->saw;
    return saw->keeps_offcuts &&
           sl_rect_size(rect, SL_X) - problem->rules.kerf[SL_X] >= SL_MAX(saw->min_offcut[SL_X], 1) &&
           sl_rect_size(rect, SL_Y) - problem->rules.kerf[SL_Y] >= SL_MAX(saw->min_offcut[SL_Y], 1);
}

/* The defects in a rectangle, or in the way of the blade that frees it. */
static sl_defects_t defects_against(const search_t *self, sl_defects_t defects, sl_rect_t rect)
{
    for (sl_axis_t axis = SL_X; axis <= SL_Y; axis++) {
        rect.low[axis] -= sl_rules_clearance(&self->problem->rules, axis);
        rect.high[axis] += sl_rules_clearance(&self->problem->rules, axis);
    }
    return sl_defects_within(defects, &rect);
}

/* A clear rectangle lies wholly to one side of any defect. */
static void search(search_t *self, const sl_rect_t *rect, sl_defects_t defects)
{
    if (self->steps >= self->max_steps || !sl_offcut_is_large(self->problem, rect) ||
        sl_rect_area(rect) <= self->best_area)
        return;
    self->steps += 1 + defects.count / 4;
    defects = defects_against(self, defects, *rect);
    if (defects.count == 0) {
        self->best = *rect;
        self->best_area = sl_rect_area(rect);
        return;
    }
    sl_folded_defect_t defect = defects.items[defects.count / 2];
    for (sl_axis_t axis = SL_X; axis <= SL_Y; axis++) {
        if (!self->cuts.on[axis])
            continue;
        sl_rect_t below = *rect;
        sl_rect_t above = *rect;
        below.high[axis] = sl_cut_below(self->problem, &defect, axis);
        above.low[axis] = sl_cut_above(self->problem, &defect, axis);
        if (self->cuts.dodges) {
            below.high[axis] = sl_defects_dodge(self->problem, defects, axis, below.high[axis], -1);
            above.low[axis] = sl_defects_dodge(self->problem, defects, axis, above.low[axis], 1);
        }
        search(self, &below, defects);
        search(self, &above, defects);
    }
}

bool sl_offcut_find(const sl_problem_t *problem, const sl_rect_t *waste, sl_defects_t defects,
                    sl_offcut_cuts_t cuts, int *steps_left, sl_rect_t *offcut)
{
    search_t self = {problem, cuts,
                     .max_steps = SL_MIN(BASE_STEPS + STEPS_PER_DEFECT * defects.count, *steps_left)};
    search(&self, waste, defects);
    *steps_left -= self.steps;
    if (self.best_area > 0)
        *offcut = self.best;
    return self.best_area > 0;
}
