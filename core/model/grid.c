#include "core/model/grid.h"

sl_worth_t sl_grid_best(const sl_problem_t *problem, const sl_region_t *region, sl_classes_t grade,
                        const int *inventory, const sl_shape_t **shape)
{
    sl_worth_t best = 0;
    *shape = NULL;
    for (int i = 0; i < problem->shape_count; i++) {
        const sl_shape_t *candidate = &problem->shapes[i];
        if (!sl_shape_accepts(candidate, grade))
            continue;
        int64_t count = sl_grid_count(candidate, region);
        sl_worth_t worth = candidate->worth * SL_MIN(count, inventory[candidate->piece]);
        if (worth > best) {
            best = worth;
            *shape = candidate;
        }
    }
    return best;
}

int sl_grid_lay(sl_layout_t *layout, const sl_shape_t *shape, const sl_region_t *region, int *inventory,
                sl_region_t rest[2])
{
    const sl_rect_t *rect = &region->rect;
    sl_axis_t along = region->stage.axis;
    sl_axis_t across = sl_other(along);
    int64_t room = sl_grid_count(shape, region);
    int64_t count = SL_MIN(room, inventory[shape->piece]);
    if (count == 0)
        return 0;
    int64_t per_row = sl_rect_size(rect, across) / shape->size[across];
    sl_length_t corner[2] = {0, 0};
    for (int64_t i = 0; i < count; i++) {
        corner[along] = rect->low[along] + i / per_row * shape->size[along];
        corner[across] = rect->low[across] + i % per_row * shape->size[across];
        sl_layout_add(layout, shape, corner);
    }
    inventory[shape->piece] -= (int)count;
    if (count == room)
        return 0;

    sl_length_t row_end = corner[along] + shape->size[along];
    rest[0] = (sl_region_t){sl_rect_slice(rect, along, row_end, rect->high[along]), region->stage};
    if (count % per_row == 0)
        return 1;
    rest[1] = (sl_region_t){sl_rect_slice(rect, along, corner[along], row_end), sl_stage_next(region->stage)};
    rest[1].rect.low[across] = corner[across] + shape->size[across];
    return 2;
}
