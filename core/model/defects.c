#include "core/model/defects.h"

#include <stdlib.h>
#include <string.h>

#include "core/base/array.h"

enum { UNSORTED_ROUNDS = 6 };

sl_defects_t sl_defects_copy(const sl_problem_t *problem)
{
    sl_folded_defect_t *items = sl_array_new((size_t)problem->defect_count, sizeof *items);
    if (!items)
        return (sl_defects_t){NULL, 0};
    memcpy(items, problem->defects, (size_t)problem->defect_count * sizeof *items);
    return (sl_defects_t){items, problem->defect_count};
}

sl_defects_t sl_defects_within(sl_defects_t defects, const sl_rect_t *panel)
{
    int inside = 0;
    for (int i = 0; i < defects.count; i++) {
        if (sl_rects_overlap(&defects.items[i].rect, panel)) {
            sl_folded_defect_t defect = defects.items[i];
            defects.items[i] = defects.items[inside];
            defects.items[inside++] = defect;
        }
    }
    return (sl_defects_t){defects.items, inside};
}

static int by_x(const void *a, const void *b)
{
    return sl_rects_compare(&((const sl_folded_defect_t *)a)->rect, &((const sl_folded_defect_t *)b)->rect,
                            SL_X);
}

static int by_y(const void *a, const void *b)
{
    return sl_rects_compare(&((const sl_folded_defect_t *)a)->rect, &((const sl_folded_defect_t *)b)->rect,
                            SL_Y);
}

void sl_defects_sort(sl_defects_t defects, sl_axis_t axis)
{
    if (defects.count > 1)
        qsort(defects.items, (size_t)defects.count, sizeof *defects.items, axis == SL_X ? by_x : by_y);
}

bool sl_defects_permit(sl_defects_t defects, const sl_rect_t *rect, sl_classes_t grade)
{
    for (int i = 0; i < defects.count; i++)
        if (sl_defect_spoils(&defects.items[i], grade) && sl_rects_overlap(&defects.items[i].rect, rect))
            return false;
    return true;
}

bool sl_defects_have_crack(const sl_problem_t *problem, sl_defects_t defects, sl_axis_t axis)
{
    sl_length_t clearance = sl_rules_clearance(&problem->rules, axis);
    for (int i = 0; clearance > 0 && i < defects.count; i++)
        if (sl_rect_size(&defects.items[i].rect, axis) == -clearance)
            return true;
    return false;
}

bool sl_defects_bar_cut(const sl_problem_t *problem, sl_defects_t defects, sl_axis_t axis, sl_length_t at)
{
    for (int i = 0; !sl_rules_may_cut_defects(&problem->rules) && i < defects.count; i++)
        if (sl_rules_bar_cut(&problem->rules, &defects.items[i].rect, axis, at))
            return true;
    return false;
}

sl_length_t sl_defects_dodge(const sl_problem_t *problem, sl_defects_t defects, sl_axis_t axis,
                             sl_length_t at, int direction)
{
    for (int round = 0; sl_defects_bar_cut(problem, defects, axis, at); round++) {
        /* A long chain of defects can take a round for each link. In order, it takes one. */
        if (round == UNSORTED_ROUNDS)
            sl_defects_sort(defects, axis);
        for (int i = 0; i < defects.count; i++) {
            const sl_folded_defect_t *defect = &defects.items[direction > 0 ? i : defects.count - 1 - i];
            if (sl_rules_bar_cut(&problem->rules, &defect->rect, axis, at))
                at = sl_cut_beside(problem, defect, axis, direction > 0);
        }
    }
    return at;
}
