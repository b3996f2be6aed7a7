#include "core/model/rules.h"

#include <limits.h>
#include <string.h>

_Static_assert(_Alignof(sl_clear_rules_t) == sizeof(int), "padding would spoil the comparison of its bytes");

bool sl_clear_rules_equal(const sl_clear_rules_t *a, const sl_clear_rules_t *b)
{
    return memcmp(a, b, sizeof *a) == 0;
}

sl_rules_t sl_rules_of(const sl_job_t *job, bool has_defects)
{
    const sl_saw_t *saw = &job->saw;
    sl_rules_t self = {saw, .avoids_defects = saw->avoids_defects && has_defects,
                       .limits_strips = saw->pocket_count > 0};
    for (sl_axis_t axis = SL_X; axis <= SL_Y; axis++) {
        self.kerf[axis] = sl_saw_kerf(saw, axis);
        sl_length_t least = saw->min_waste > 0 ? saw->min_waste + self.kerf[axis] : 0;
        self.gaps[SL_AT_END][axis] = (sl_gap_limits_t){least > 0 ? self.kerf[axis] : 0, least};
        self.gaps[SL_BEFORE_STRIP][axis] = saw->avoids_shaving
                                               ? (sl_gap_limits_t){0, SL_MAX(least, self.kerf[axis])}
                                               : self.gaps[SL_AT_END][axis];
        self.limits_gaps |= self.gaps[SL_BEFORE_STRIP][axis].least > 0;
    }
    for (const sl_stage_limits_t *stage = saw->stages; stage < saw->stages + saw->stage_count; stage++)
        self.limits_strips |= stage->min_strip > 0 || stage->max_strip > 0 || stage->limits_cuts;
    for (size_t i = 0; i < job->piece_count; i++)
        self.has_stacks |= job->pieces[i].stack != NULL;
    return sl_rules_with_stages(&self, saw->max_stages);
}

sl_rules_t sl_rules_with_stages(const sl_rules_t *self, int stages)
{
    sl_rules_t changed = *self;
    sl_clear_rules_t *clear = &changed.clear;
    *clear = (sl_clear_rules_t){.start_count = 0};
    for (sl_axis_t axis = SL_X; axis <= SL_Y; axis++)
        if (sl_rules_may_start_on(self, axis) && (clear->start_count == 0 || stages != SL_UNSTAGED))
            clear->starts[clear->start_count++] = (sl_stage_t){axis, stages};
    return changed;
}

bool sl_rules_need_sequencing(const sl_rules_t *self)
{
    return self->avoids_defects || sl_rules_are_strict(self) ||
           self->clear.starts[0].left != self->saw->max_stages;
}

sl_strip_limits_t sl_rules_strip_limits(const sl_rules_t *self, int stage, sl_axis_t axis)
{
    sl_stage_limits_t given =
        stage <= self->saw->stage_count ? self->saw->stages[stage - 1] : (sl_stage_limits_t){0};
    return (sl_strip_limits_t){given.min_strip + self->kerf[axis],
                               (given.max_strip > 0 ? given.max_strip : SL_MAX_SIDE) + self->kerf[axis],
                               given.limits_cuts ? given.max_cuts : INT_MAX};
}

int sl_rules_blades(const sl_rules_t *self, sl_length_t blades[SL_MAX_POCKETS + 1])
{
    int pockets = self->saw->pocket_count;
    blades[0] = 0;
    for (int i = 0; i < pockets; i++)
        blades[i + 1] = blades[i] + self->saw->arbor[i] + self->kerf[SL_Y];
    return pockets > 0 ? pockets + 1 : 0;
}

bool sl_rules_may_start_on(const sl_rules_t *self, sl_axis_t axis)
{
    return self->saw->first_cut != (axis == SL_X ? SL_FIRST_RIP : SL_FIRST_CROSS);
}

sl_cut_stage_t sl_rules_next_cut(const sl_rules_t *self, sl_cut_stage_t made_by, sl_axis_t axis)
{
    if (made_by.stage > 0)
        return (sl_cut_stage_t){made_by.stage + (axis != made_by.axis), axis};
    return (sl_cut_stage_t){sl_rules_may_start_on(self, axis) ? 1 : 2, axis};
}

bool sl_rules_allow_stage(const sl_rules_t *self, sl_cut_stage_t cut)
{
    return self->saw->max_stages == 0 || cut.stage <= self->saw->max_stages;
}

bool sl_rules_trim_every_side(const sl_rules_t *self)
{
    return self->saw->keeps_offcuts || self->saw->avoids_defects;
}
