/* The paper's homogeneous pattern, LI: one shape in rows and columns. */
#ifndef SL_CORE_MODEL_GRID_H
#define SL_CORE_MODEL_GRID_H

#include "core/model/layout.h"

/* Copies that fit in the region, whatever the inventory. */
static inline int64_t sl_grid_count(const sl_shape_t *shape, const sl_region_t *region)
{
    if (!sl_shape_fits(shape, &region->rect))
        return 0;
    sl_axis_t across = sl_other(region->stage.axis);
    if (sl_stage_is_last(region->stage) && shape->size[across] != sl_rect_size(&region->rect, across))
        return 0; /* no stage is left to cut it to size */
    int64_t columns = sl_rect_size(&region->rect, SL_X) / shape->size[SL_X];
    int64_t rows = sl_rect_size(&region->rect, SL_Y) / shape->size[SL_Y];
    return SL_MIN(columns, INT32_MAX) * SL_MIN(rows, INT32_MAX);
}

/* The worth of the best grid that the inventory allows in wood of the given grade, and its shape or NULL. */
sl_worth_t sl_grid_best(const sl_problem_t *problem, const sl_region_t *region, sl_classes_t grade,
                        const int *inventory, const sl_shape_t **shape);

/* Lays a grid from the region's low corner, as far as the inventory goes. Returns how many regions it wrote
 * to rest: those left empty because the inventory ran out. */
int sl_grid_lay(sl_layout_t *layout, const sl_shape_t *shape, const sl_region_t *region, int *inventory,
                sl_region_t rest[2]);

#endif
