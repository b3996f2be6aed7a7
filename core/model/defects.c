#include "core/model/defects.h"

#include <stdlib.h>
#include <string.h>

#include "core/base/array.h"

enum { UNSORTED_ROUNDS = 6 };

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

static bool bars(const sl_problem_t *problem, const sl_flaw_t *flaw, sl_axis_t axis, sl_length_t at)
{
    return sl_cut_below(problem, flaw, axis) < at && at < sl_cut_above(problem, flaw, axis);
}

bool sl_flaws_bar_cut(const sl_problem_t *problem, sl_flaws_t flaws, sl_axis_t axis, sl_length_t at)
{
    for (int i = 0; problem->avoids_flaws && i < flaws.count; i++)
        if (bars(problem, &flaws.items[i], axis, at))
            return true;
    return false;
}

sl_length_t sl_flaws_dodge(const sl_problem_t *problem, sl_flaws_t flaws, sl_axis_t axis, sl_length_t at,
                           int direction)
{
    for (int round = 0; sl_flaws_bar_cut(problem, flaws, axis, at); round++) {
        /* A long chain of flaws can take a round for each link. In order, it takes one. */
        if (round == UNSORTED_ROUNDS)
            sl_flaws_sort(flaws, axis);
        for (int i = 0; i < flaws.count; i++) {
            const sl_flaw_t *flaw = &flaws.items[direction > 0 ? i : flaws.count - 1 - i];
            if (bars(problem, flaw, axis, at))
                at = sl_cut_beside(problem, flaw, axis, direction > 0);
        }
    }
    return at;
}
