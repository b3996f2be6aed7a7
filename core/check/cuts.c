/* The rules for one cut. */
#include <stdlib.h>

#include "core/check/checker.h"

static int due_stage(const sl_checker_t *self, const sl_sawn_t *panel, const sl_cut_t *cut)
{
    const sl_saw_t *saw = &self->job->saw;
    if (panel->stage > 0)
        return panel->made_on == cut->axis ? panel->stage : panel->stage + 1;
    if (cut->at + sl_saw_kerf(saw, cut->axis) == self->usable.low[cut->axis] ||
        cut->at == self->usable.high[cut->axis])
        return 0;
    sl_first_cut_t kind = cut->axis == SL_X ? SL_FIRST_CROSS : SL_FIRST_RIP;
    return saw->first_cut == SL_FIRST_ANY || saw->first_cut == kind ? 1 : 2;
}

/* The parts of one strip share the count. */
static bool count_cut(const sl_saw_t *saw, sl_sawn_t *panel, int stage)
{
    if (stage == 0 || stage > saw->stage_count || !saw->stages[stage - 1].limits_cuts)
        return true;
    sl_sawn_t *source = stage == panel->stage ? panel->source : panel;
    return ++source->cuts_made <= saw->stages[stage - 1].max_cuts;
}

/* Whether the blade overhangs its panel anywhere but at the far end of the strip that its stage began with.
 */
static bool shaves_before_piece(const sl_sawn_t *panel, const sl_cut_t *cut, const sl_rect_t *blade)
{
    const sl_axis_t axis = cut->axis;
    const sl_sawn_t *source = cut->stage == panel->stage ? panel->source : panel;
    return blade->low[axis] < panel->rect.low[axis] ||
           (blade->high[axis] > panel->rect.high[axis] && panel->rect.high[axis] < source->rect.high[axis]);
}

const char *sl_checker_make_cut(sl_checker_t *self, const sl_cut_t *cut)
{
    const sl_saw_t *saw = &self->job->saw;
    const sl_axis_t axis = cut->axis;
    sl_sawn_t *panel = sl_checker_take(self, &cut->panel);
    if (!panel)
        return "a cut's panel is not on the table";
    sl_rect_t blade = panel->rect;
    blade.low[axis] = cut->at;
    blade.high[axis] = cut->at + sl_saw_kerf(saw, axis);
    if (blade.high[axis] <= panel->rect.low[axis] || blade.low[axis] >= panel->rect.high[axis])
        return "the blade misses its panel";
    if (cut->stage != due_stage(self, panel, cut))
        return "a cut has the wrong stage";
    if (saw->max_stages > 0 && cut->stage > saw->max_stages)
        return "a cut is past the last stage";
    if (!count_cut(saw, panel, cut->stage))
        return "a stage has too many cuts";
    if (saw->avoids_shaving && cut->stage > 0 && shaves_before_piece(panel, cut, &blade))
        return "a cut takes less than a kerf before a piece";
    for (size_t i = 0; saw->avoids_defects && cut->stage > 0 && i < panel->defect_count; i++)
        if (sl_checker_hits(self, panel->defects[i], &blade))
            return "a cut crosses a defect";
    panel->cut = cut;
    panel->parts[0] = sl_checker_lay_part(self, panel, panel->rect.low[axis], blade.low[axis]);
    panel->parts[1] = sl_checker_lay_part(self, panel, blade.high[axis], panel->rect.high[axis]);
    free(panel->defects);
    panel->defects = NULL;
    return NULL;
}
