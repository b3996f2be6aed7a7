/* The rules for strips and waste, which are known only once the pieces are. */
#include "core/check/checker.h"

static const char *judge_strip(const sl_saw_t *saw, const sl_sawn_t *panel)
{
    int stage = panel->stage;
    sl_axis_t axis = panel->made_on;
    /* A board that gets no cut of stage 1 is one strip of it. */
    if (stage == 0 && saw->first_cut != SL_FIRST_ANY && (!panel->cut || panel->cut->stage == 2)) {
        stage = 1;
        axis = saw->first_cut == SL_FIRST_CROSS ? SL_X : SL_Y;
    }
    if (stage == 0 || stage > saw->stage_count || (panel->cut && panel->cut->stage == stage))
        return NULL;
    const sl_stage_limits_t *limits = &saw->stages[stage - 1];
    sl_length_t size = sl_rect_size(&panel->rect, axis);
    if (size < limits->min_strip)
        return "a strip is too narrow";
    return limits->max_strip > 0 && size > limits->max_strip ? "a strip is too wide" : NULL;
}

static const char *judge_panel(const sl_saw_t *saw, const sl_sawn_t *panel)
{
    if (panel->is_useful)
        return panel->holds_piece ? judge_strip(saw, panel) : NULL;
    if (panel->cut)
        return "a cut is idle";
    return panel->stage > 0 && sl_rect_size(&panel->rect, panel->made_on) < saw->min_waste
               ? "a waste is too narrow"
               : NULL;
}

const char *sl_checker_judge_panels(const sl_checker_t *self)
{
    const char *fault = NULL;
    for (size_t i = 0; !fault && i < self->panel_count; i++)
        fault = judge_panel(&self->job->saw, &self->panels[i]);
    return fault;
}
