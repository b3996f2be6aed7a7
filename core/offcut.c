#include "core/offcut.h"

enum { MAX_STEPS = 2000 };

typedef struct {
    const sl_problem_t *problem;
    const bool *may_cut;
    sl_rect_t best;
    double best_area;
    int steps;
} search_t;

bool sl_offcut_is_large(const sl_problem_t *problem, const sl_rect_t *rect)
{
    const sl_saw_t *saw = &problem->job->saw;
    return saw->keeps_offcuts && sl_rect_size(rect, SL_X) - saw->kerf >= SL_MAX(saw->min_offcut[SL_X], 1) &&
           sl_rect_size(rect, SL_Y) - saw->kerf >= SL_MAX(saw->min_offcut[SL_Y], 1);
}

/* A clear rectangle lies wholly to one side of any flaw. */
static void search(search_t *self, const sl_rect_t *rect, sl_flaws_t flaws)
{
    if (self->steps > MAX_STEPS || !sl_offcut_is_large(self->problem, rect) ||
        sl_rect_area(rect) <= self->best_area)
        return;
    self->steps += 1 + flaws.count / 4;
    flaws = sl_flaws_within(flaws, rect);
    if (flaws.count == 0) {
        self->best = *rect;
        self->best_area = sl_rect_area(rect);
        return;
    }
    sl_rect_t flaw = flaws.items[flaws.count / 2].rect;
    for (sl_axis_t axis = SL_X; axis <= SL_Y; axis++) {
        if (!self->may_cut[axis])
            continue;
        sl_rect_t below = *rect;
        sl_rect_t above = *rect;
        below.high[axis] =
            sl_flaws_dodge(self->problem, flaws, axis, flaw.low[axis] - sl_clearance(self->problem), -1);
        above.low[axis] =
            sl_flaws_dodge(self->problem, flaws, axis, flaw.high[axis] + sl_clearance(self->problem), 1);
        search(self, &below, flaws);
        search(self, &above, flaws);
    }
}

bool sl_offcut_find(const sl_problem_t *problem, const sl_rect_t *waste, sl_flaws_t flaws,
                    const bool may_cut[2], sl_rect_t *offcut)
{
    search_t self = {.problem = problem, .may_cut = may_cut};
    search(&self, waste, flaws);
    if (self.best_area > 0)
        *offcut = self.best;
    return self.best_area > 0;
}
