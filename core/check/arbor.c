/* The rules of a gang rip with fixed pockets. */
#include "core/check/checker.h"

/* These two measure y from the first pocket's low edge. */
static bool is_in_pocket(const sl_saw_t *saw, sl_length_t low, sl_length_t high)
{
    sl_length_t edge = 0;
    for (int i = 0; i < saw->pocket_count && edge <= low; i++) {
        if (high <= edge + saw->arbor[i])
            return true;
        edge += saw->arbor[i] + sl_saw_kerf(saw, SL_Y);
    }
    return false;
}

static bool is_on_blade(const sl_saw_t *saw, sl_length_t at)
{
    sl_length_t blade = -sl_saw_kerf(saw, SL_Y);
    for (int i = 0; i < saw->pocket_count && blade < at; i++)
        blade += sl_saw_kerf(saw, SL_Y) + saw->arbor[i];
    return blade == at;
}

const char *sl_checker_judge_arbor(const sl_checker_t *self, const sl_plan_t *plan)
{
    const sl_saw_t *saw = &self->job->saw;
    if (saw->pocket_count == 0 || plan->placement_count == 0)
        return NULL;
    for (size_t i = 0; i < plan->placement_count; i++) {
        const sl_rect_t *rect = &plan->placements[i].rect;
        if (!is_in_pocket(saw, rect->low[SL_Y] - plan->arbor_at, rect->high[SL_Y] - plan->arbor_at))
            return "a piece is in no pocket";
    }
    for (size_t i = 0; i < plan->cut_count; i++)
        if (plan->cuts[i].stage == 1 && !is_on_blade(saw, plan->cuts[i].at - plan->arbor_at))
            return "a rip is on no blade";
    return NULL;
}
