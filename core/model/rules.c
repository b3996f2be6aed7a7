#include "core/model/rules.h"

#include <string.h>

_Static_assert(_Alignof(sl_clear_rules_t) == sizeof(int), "padding would spoil the comparison of its bytes");

bool sl_clear_rules_equal(const sl_clear_rules_t *a, const sl_clear_rules_t *b)
{
    return memcmp(a, b, sizeof *a) == 0;
}

sl_rules_t sl_rules_of(const sl_saw_t *saw, bool has_defects)
{
    return sl_rules_with_stages(&(sl_rules_t){saw, .avoids_defects = saw->avoids_defects && has_defects},
                                saw->max_stages);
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
    return self->avoids_defects || self->clear.starts[0].left != self->saw->max_stages;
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
