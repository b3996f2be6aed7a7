#include "core/check/check.h"

#include <errno.h>
#include <float.h>
#include <math.h>
#include <stdlib.h>

#include "core/base/array.h"
#include "core/check/checker.h"

static const char *check_claims(const sl_checker_t *self, const sl_plan_t *plan)
{
    double value = self->growth;
    for (size_t i = 0; i < self->job->piece_count; i++)
        value += (double)self->copies[i] * self->job->pieces[i].value;
    double slack = value * 1e-10 + DBL_MIN; /* below DBL_MIN, rounding is no longer relative */
    if (!(fabs(plan->value - value) <= slack))
        return "the value is not that of the pieces";
    if (!(plan->bound >= value - slack))
        return "the bound is below the plan's own value";
    return plan->status == SL_OPTIMAL && plan->bound > value + slack ? "called optimal with an open gap"
                                                                     : NULL;
}

static const char *saw_up(sl_checker_t *self, const sl_plan_t *plan)
{
    sl_checker_lay_board(self);
    const char *fault = NULL;
    for (size_t i = 0; !fault && i < plan->cut_count; i++)
        fault = sl_checker_make_cut(self, &plan->cuts[i]);
    for (size_t i = 0; !fault && i < plan->placement_count; i++)
        fault = sl_checker_take_piece(self, &plan->placements[i]);
    for (size_t i = 0; !fault && i < plan->offcut_count; i++)
        fault = sl_checker_take_offcut(self, &plan->offcuts[i]);
    if (!fault)
        fault = sl_checker_judge_panels(self);
    if (!fault)
        fault = sl_checker_judge_arbor(self, plan);
    if (!fault)
        fault = sl_checker_judge_stacks(self, plan);
    return fault ? fault : check_claims(self, plan);
}

int sl_check(const sl_job_t *job, const sl_plan_t *plan, const char **fault)
{
    size_t most_panels = 2 * plan->cut_count + 1;
    sl_checker_t self = {
        .job = job,
        .panels = malloc(most_panels * sizeof(sl_sawn_t)),
        .on_table = sl_array_new(most_panels, sizeof(sl_sawn_t *)),
        .bucket_count = most_panels,
        .copies = sl_array_new(job->piece_count, sizeof(int64_t)),
    };
    for (int axis = 0; axis < 2; axis++) {
        self.usable.low[axis] = job->saw.trim_low[axis];
        self.usable.high[axis] = job->board[axis] - job->saw.trim_high[axis];
    }
    self.out_of_memory = !self.panels || !self.on_table || !self.copies;
    const char *found = self.out_of_memory ? NULL : saw_up(&self, plan);
    for (size_t i = 0; i < self.panel_count; i++)
        free(self.panels[i].defects);
    free(self.panels);
    free(self.on_table);
    free(self.copies);
    if (self.out_of_memory)
        return -ENOMEM;
    if (found)
        *fault = found;
    return found ? -EDOM : 0;
}
