#include "core/flaws.h"

#include <stdlib.h>
#include <string.h>

#include "core/array.h"

sl_flaws_t sl_flaws_copy(const sl_problem_t *problem)
{
    sl_flaw_t *items = sl_array_new((size_t)problem->flaw_count, sizeof *items);
    if (!items)
        return (sl_flaws_t){NULL, 0};
    memcpy(items, problem->flaws, (size_t)problem->flaw_count * sizeof *items);
    return (sl_flaws_t){items, problem->flaw_count};
}

sl_flaws_t sl_flaws_within(sl_flaws_t flaws, const sl_rect_t *panel)
{
    int inside = 0;
    for (int i = 0; i < flaws.count; i++) {
        if (sl_rects_overlap(&flaws.items[i].rect, panel)) {
            sl_flaw_t flaw = flaws.items[i];
            flaws.items[i] = flaws.items[inside];
            flaws.items[inside++] = flaw;
        }
    }
    return (sl_flaws_t){flaws.items, inside};
}

static int by_x(const void *a, const void *b)
{
    return sl_rects_compare(&((const sl_flaw_t *)a)->rect, &((const sl_flaw_t *)b)->rect, SL_X);
}

static int by_y(const void *a, const void *b)
{
    return sl_rects_compare(&((const sl_flaw_t *)a)->rect, &((const sl_flaw_t *)b)->rect, SL_Y);
}

void sl_flaws_sort(sl_flaws_t flaws, sl_axis_t axis)
{
    if (flaws.count > 1)
        qsort(flaws.items, (size_t)flaws.count, sizeof *flaws.items, axis == SL_X ? by_x : by_y);
}

bool sl_flaws_permit(sl_flaws_t flaws, const sl_rect_t *rect, sl_classes_t grade)
{
    for (int i = 0; i < flaws.count; i++)
        if (sl_flaw_spoils(&flaws.items[i], grade) && sl_rects_overlap(&flaws.items[i].rect, rect))
            return false;
    return true;
}

sl_length_t sl_flaws_dodge(const sl_problem_t *problem, sl_flaws_t flaws, sl_axis_t axis, sl_length_t at,
                           int direction)
{
    for (bool moved = problem->avoids_flaws; moved;) {
        moved = false;
        for (int i = 0; i < flaws.count; i++) {
            sl_length_t low = flaws.items[i].rect.low[axis] - problem->kerf;
            sl_length_t high = flaws.items[i].rect.high[axis] + problem->kerf;
            if (low < at && at < high) {
                at = direction > 0 ? high : low;
                moved = true;
            }
        }
    }
    return at;
}
