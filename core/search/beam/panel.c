#include "core/search/beam/panel.h"

#include <math.h>

#include "core/base/random.h"

uint32_t sl_defects_among(const sl_problem_t *problem, uint32_t defects, const sl_rect_t *rect)
{
    for (uint32_t rest = defects; rest != 0; rest &= rest - 1)
        if (!sl_rects_overlap(&problem->defects[__builtin_ctz(rest)].rect, rect))
            defects ^= rest & -rest;
    return defects;
}

bool sl_may_cut_at(const sl_problem_t *problem, const sl_rect_t *rect, uint32_t defects, sl_axis_t axis,
                   sl_length_t at)
{
    if (sl_rules_may_cut_defects(&problem->rules) || at == rect->low[axis] || at == rect->high[axis])
        return true;
    for (; defects != 0; defects &= defects - 1)
        if (sl_rules_bar_cut(&problem->rules, &problem->defects[__builtin_ctz(defects)].rect, axis, at))
            return false;
    return true;
}

static float score_between(const sl_table_t *table, sl_stage_t stage, const sl_rect_t *rect, sl_axis_t axis,
                           sl_length_t low, sl_length_t high)
{
    sl_rect_t slice = sl_rect_slice(rect, axis, SL_MAX(low, rect->low[axis]), SL_MIN(high, rect->high[axis]));
    return slice.low[axis] < slice.high[axis] ? (float)sl_table_score(table, stage, &slice) : 0;
}

/* The best of a few patterns that leave a defect out: one cut beside it on each axis, and the rest from the
 * table. */
static float score_around(const sl_table_t *table, const sl_empty_panel_t *panel, const sl_rect_t *defect)
{
    float best = 0;
    for (sl_axis_t axis = SL_X; axis <= SL_Y; axis++) {
        sl_stage_t stages[2];
        int cuts = sl_stages_of_cuts(panel->stage, axis, stages);
        if (cuts == 0)
            continue;
        sl_axis_t across = sl_other(axis);
        const sl_rect_t *rect = &panel->rect;
        const float sides[2] = {score_between(table, stages[0], rect, axis, INT64_MIN, defect->low[axis]),
                                score_between(table, stages[0], rect, axis, defect->high[axis], INT64_MAX)};
        best = fmaxf(best, sides[0] + sides[1]);
        for (int side = 0; cuts == 2 && side < 2; side++) {
            sl_rect_t rest = *rect;
            if (side == 0)
                rest.low[axis] = SL_MIN(SL_MAX(defect->low[axis], rect->low[axis]), rect->high[axis]);
            else
                rest.high[axis] = SL_MAX(SL_MIN(defect->high[axis], rect->high[axis]), rect->low[axis]);
            best = fmaxf(best,
                         sides[side] +
                             score_between(table, stages[1], &rest, across, INT64_MIN, defect->low[across]) +
                             score_between(table, stages[1], &rest, across, defect->high[across], INT64_MAX));
        }
    }
    return best;
}

/* Each defect costs a part of what those patterns lose, since a search has far more ways around it. */
sl_empty_panel_t sl_empty_panel(const sl_estimator_t *estimator, const sl_rect_t *rect, sl_stage_t stage,
                                uint32_t defects)
{
    const sl_problem_t *problem = estimator->problem;
    sl_empty_panel_t self = {*rect, stage, .estimate = (float)sl_table_score(estimator->table, stage, rect)};
    float clear = self.estimate;
    self.defects = clear > 0 ? sl_defects_among(problem, defects, rect) : 0;
    for (uint32_t rest = self.defects; rest != 0; rest &= rest - 1) {
        const sl_folded_defect_t *defect = &problem->defects[__builtin_ctz(rest)];
        float kept =
            defect->class_bit ? 1 : fminf(score_around(estimator->table, &self, &defect->rect) / clear, 1);
        self.estimate *= 1 - (1 - kept) * (1 - kept * (float)problem->tuning->defect_hope);
    }
    return self;
}

uint64_t sl_empty_panel_hash(const sl_empty_panel_t *self)
{
    uint64_t hash = (uint64_t)(2 * sl_stage_layer(self->stage)) +
                    (sl_stage_is_limited(self->stage) ? self->stage.axis : 0);
    for (sl_axis_t axis = SL_X; axis <= SL_Y; axis++) {
        hash = (hash + (uint64_t)sl_rect_size(&self->rect, axis)) * UINT64_C(0x9e3779b97f4a7c15);
        hash = (hash + (uint64_t)(self->defects ? self->rect.low[axis] : 0)) * UINT64_C(0x9e3779b97f4a7c15);
    }
    return self->estimate > 0 ? sl_mix(hash) : 0;
}
