#include "core/search/stretch.h"

/* The gap between a spot's end and something in its lane, or INT64_MAX. */
static sl_length_t gap_to(const sl_rect_t *spot, const sl_rect_t *other, sl_axis_t axis, bool upwards)
{
    bool is_ahead = upwards ? other->high[axis] > spot->low[axis] : other->low[axis] < spot->high[axis];
    if (!is_ahead || !sl_rects_overlap_on(spot, other, sl_other(axis)))
        return INT64_MAX;
    return upwards ? other->low[axis] - spot->high[axis] : spot->low[axis] - other->high[axis];
}

static sl_length_t room_to_grow(const sl_problem_t *problem, const sl_layout_t *layout, const sl_spot_t *spot,
                                bool upwards)
{
    const sl_shape_t *shape = spot->shape;
    sl_axis_t axis = shape->slack_axis;
    sl_length_t room =
        SL_MIN(shape->size[axis] + shape->slack - sl_rect_size(&spot->rect, axis),
               upwards ? problem->board.high[axis] - spot->rect.high[axis] : spot->rect.low[axis]);
    for (const sl_spot_t *other = layout->items; other < layout->items + layout->count; other++)
        if (other != spot)
            room = SL_MIN(room, gap_to(&spot->rect, &other->rect, axis, upwards));
    for (const sl_folded_defect_t *defect = problem->defects;
         defect < problem->defects + problem->defect_count; defect++)
        if (sl_defect_spoils(defect, shape->allows))
            room = SL_MIN(room, gap_to(&spot->rect, &defect->rect, axis, upwards) -
                                    sl_rules_clearance(&problem->rules, axis));
    return room;
}

void sl_stretch(sl_incumbent_t *incumbent, sl_budget_t *budget)
{
    const sl_problem_t *problem = incumbent->problem;
    sl_layout_t layout = {0}, trial = {0};
    sl_axis_t first_axis;
    sl_budget_enter(budget, SL_STEP_POLISH);
    sl_incumbent_copy(incumbent, &layout, &first_axis);
    for (size_t turn = 0; turn < 2 * layout.count && sl_incumbent_is_open(incumbent, budget); turn++) {
        sl_spot_t *spot = &layout.items[turn / 2], before = *spot;
        bool upwards = turn % 2;
        sl_length_t room = spot->shape->slack > 0 ? room_to_grow(problem, &layout, spot, upwards) : 0;
        sl_budget_spend(budget, 3 * ((int64_t)layout.count + problem->defect_count));
        if (room <= 0)
            continue;
        (upwards ? spot->rect.high : spot->rect.low)[spot->shape->slack_axis] += upwards ? room : -room;
        sl_layout_copy(&trial, &layout);
        if (!sl_incumbent_submit(incumbent, &trial, first_axis, budget))
            *spot = before;
    }
    sl_layout_free(&layout);
    sl_layout_free(&trial);
}
