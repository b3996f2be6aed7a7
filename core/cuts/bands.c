#include "core/cuts/bands.h"

#include <stdlib.h>

enum { FEW_SPOTS = 48 };

static int by_x(const void *a, const void *b)
{
    return sl_rects_compare(&((const sl_spot_t *)a)->rect, &((const sl_spot_t *)b)->rect, SL_X);
}

static int by_y(const void *a, const void *b)
{
    return sl_rects_compare(&((const sl_spot_t *)a)->rect, &((const sl_spot_t *)b)->rect, SL_Y);
}

static void sort_spots(sl_spot_t *spots, size_t count, sl_axis_t axis)
{
    if (count > FEW_SPOTS) {
        qsort(spots, count, sizeof *spots, axis == SL_X ? by_x : by_y);
        return;
    }
    for (size_t i = 1; i < count; i++) {
        sl_spot_t spot = spots[i];
        size_t place = i;
        for (; place > 0 && spots[place - 1].rect.low[axis] > spot.rect.low[axis]; place--)
            spots[place] = spots[place - 1];
        spots[place] = spot;
    }
}

size_t sl_bands_find(const sl_problem_t *problem, const sl_panel_t *panel, sl_axis_t axis, sl_band_t *bands)
{
    sort_spots(panel->spots, panel->count, axis);
    size_t count = 0;
    for (size_t i = 0; i < panel->count; i++) {
        sl_spot_t *spot = &panel->spots[i];
        if (count == 0 || spot->rect.low[axis] >= bands[count - 1].high) {
            sl_length_t low = sl_defects_dodge(problem, panel->defects, axis, spot->rect.low[axis], -1);
            low = SL_MAX(low, panel->rect.low[axis]);
            bands[count++] = (sl_band_t){low, low, spot, 0};
        }
        sl_band_t *band = &bands[count - 1];
        band->count++;
        if (spot->rect.high[axis] > band->high) {
            sl_length_t high = sl_defects_dodge(problem, panel->defects, axis, spot->rect.high[axis], 1);
            band->high = SL_MIN(high, panel->rect.high[axis]);
        }
    }
    return count;
}

sl_panel_t sl_bands_panel(const sl_panel_t *panel, sl_axis_t axis, const sl_band_t *first,
                          const sl_band_t *last)
{
    sl_panel_t part = {
        .rect = sl_rect_slice(&panel->rect, axis, first->low, last->high),
        .spots = first->spots,
        .count = (size_t)(last->spots - first->spots) + last->count,
    };
    part.defects = sl_defects_within(panel->defects, &part.rect);
    return part;
}

sl_rect_t sl_spots_hull(const sl_spot_t *spots, size_t count)
{
    sl_rect_t hull = spots[0].rect;
    for (size_t i = 1; i < count; i++) {
        for (int axis = 0; axis < 2; axis++) {
            hull.low[axis] = SL_MIN(hull.low[axis], spots[i].rect.low[axis]);
            hull.high[axis] = SL_MAX(hull.high[axis], spots[i].rect.high[axis]);
        }
    }
    return hull;
}
