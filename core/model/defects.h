/* The defects that lie in one panel. */
#ifndef SL_CORE_MODEL_DEFECTS_H
#define SL_CORE_MODEL_DEFECTS_H

#include "core/model/problem.h"

/* A view of the front of one thread's own array. Narrowing a view reorders the array but keeps every wider
 * view whole, so a recursion needs no copies. */
typedef struct {
    sl_folded_defect_t *items;
    int count;
} sl_defects_t;

/* A new copy of the problem's defects. The caller frees items, which is NULL if memory is short. */
sl_defects_t sl_defects_copy(const sl_problem_t *problem);

sl_defects_t sl_defects_within(sl_defects_t defects, const sl_rect_t *panel);

void sl_defects_sort(sl_defects_t defects, sl_axis_t axis);

/* Whether rect is wood of the given grade. */
bool sl_defects_permit(sl_defects_t defects, const sl_rect_t *rect, sl_classes_t grade);

/* Whether one has no width on the axis. A blade may overhang such a crack where it lies just on a panel's
 * edge, but the searches bar that cut too, so they prove nothing. */
bool sl_defects_have_crack(const sl_problem_t *problem, sl_defects_t defects, sl_axis_t axis);

/* Whether the saw may not cut the defects' panel there. */
bool sl_defects_bar_cut(const sl_problem_t *problem, sl_defects_t defects, sl_axis_t axis, sl_length_t at);

/* The nearest place to at, going up (direction 1) or down (-1), where it may. This can reorder the defects.
 */
sl_length_t sl_defects_dodge(const sl_problem_t *problem, sl_defects_t defects, sl_axis_t axis,
                             sl_length_t at, int direction);

#endif
