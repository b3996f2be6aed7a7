#include "core/cuts/draft.h"

#include "core/base/array.h"
#include "core/cuts/offcut.h"

static sl_rect_t unfold(const sl_problem_t *problem, sl_rect_t rect)
{
    for (int axis = 0; axis < 2; axis++) {
        rect.low[axis] += problem->job->saw.trim_low[axis];
        rect.high[axis] += problem->job->saw.trim_low[axis] - problem->rules.kerf[axis];
    }
    return rect;
}

static bool has_room(sl_draft_t *self, void *address, size_t *room, size_t count, size_t item_size)
{
    self->out_of_memory |= !sl_array_reserve(address, room, count + 1, item_size);
    return !self->out_of_memory;
}

void sl_draft_cut(sl_draft_t *self, const sl_rect_t *panel, sl_cut_stage_t cut, sl_length_t at)
{
    sl_plan_t *plan = self->plan;
    at += self->problem->job->saw.trim_low[cut.axis] - self->problem->rules.kerf[cut.axis];
    if (has_room(self, &plan->cuts, &self->cut_room, plan->cut_count, sizeof *plan->cuts))
        plan->cuts[plan->cut_count++] = (sl_cut_t){unfold(self->problem, *panel), at, cut.axis, cut.stage};
}

void sl_draft_offcut(sl_draft_t *self, const sl_rect_t *rect)
{
    sl_plan_t *plan = self->plan;
    if (has_room(self, &plan->offcuts, &self->offcut_room, plan->offcut_count, sizeof *plan->offcuts))
        plan->offcuts[plan->offcut_count++] = unfold(self->problem, *rect);
}

void sl_draft_placement(sl_draft_t *self, const sl_spot_t *spot)
{
    sl_plan_t *plan = self->plan;
    const sl_shape_t *shape = spot->shape;
    if (has_room(self, &plan->placements, &self->placement_room, plan->placement_count,
                 sizeof *plan->placements))
        plan->placements[plan->placement_count++] = (sl_placement_t){
            unfold(self->problem, spot->rect), (size_t)shape->piece, shape->rotated, shape->good_face};
}

/* It asks the job, since the problem does not list the defects in the trim. */
void sl_draft_if_kept(sl_draft_t *self, const sl_rect_t *panel)
{
    const sl_job_t *job = self->problem->job;
    if (!sl_offcut_is_large(self->problem, panel))
        return;
    sl_rect_t real = unfold(self->problem, *panel);
    for (size_t i = 0; i < job->defect_count; i++) {
        sl_rect_t defect = sl_defect_with_margin(job, &job->defects[i]);
        if (sl_rects_overlap(&defect, &real))
            return;
    }
    sl_draft_offcut(self, panel);
}

sl_rect_t sl_untrimmed_board(const sl_problem_t *problem)
{
    sl_rect_t board;
    for (int axis = 0; axis < 2; axis++) {
        board.low[axis] = -problem->job->saw.trim_low[axis];
        board.high[axis] = board.low[axis] + problem->job->board[axis] + problem->rules.kerf[axis];
    }
    return board;
}

sl_rect_t sl_draft_trim(sl_draft_t *self, const sl_rect_t *touched)
{
    const sl_rect_t *usable = &self->problem->board;
    sl_rect_t rest = sl_untrimmed_board(self->problem);
    for (int side = 0; side < 4; side++) {
        sl_axis_t axis = side < 2 ? SL_Y : SL_X;
        bool high = side % 2;
        sl_length_t at = high ? usable->high[axis] : usable->low[axis];
        sl_length_t *edge = high ? &rest.high[axis] : &rest.low[axis];
        if (*edge == at || at != (high ? touched->high[axis] : touched->low[axis]))
            continue;
        sl_draft_cut(self, &rest, (sl_cut_stage_t){0, axis}, at);
        sl_rect_t strip = sl_rect_slice(&rest, axis, SL_MIN(at, *edge), SL_MAX(at, *edge));
        sl_draft_if_kept(self, &strip);
        *edge = at;
    }
    return rest;
}
