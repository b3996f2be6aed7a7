/* The flaws that lie in one panel. */
#ifndef SL_CORE_MODEL_DEFECTS_H
#define SL_CORE_MODEL_DEFECTS_H

#include "core/model/problem.h"

/* A view of the front of one thread's own array. Narrowing a view reorders the array but keeps every wider
 * view whole, so a recursion needs no copies. */
typedef struct {
    sl_flaw_t *items;
    int count;
} sl_flaws_t;

/* A new copy of the problem's flaws. The caller frees items, which is NULL if memory is short. */
sl_flaws_t sl_flaws_copy(const sl_problem_t *problem);

sl_flaws_t sl_flaws_within(sl_flaws_t flaws, const sl_rect_t *panel);

void sl_flaws_sort(sl_flaws_t flaws, sl_axis_t axis);

/* Whether rect is wood of the given grade. */
bool sl_flaws_permit(sl_flaws_t flaws, const sl_rect_t *rect, sl_classes_t grade);

/* Whether the saw may not cut the flaws' panel there. */
bool sl_flaws_bar_cut(const sl_problem_t *problem, sl_flaws_t flaws, sl_axis_t axis, sl_length_t at);

/* The nearest place to at, going up (direction 1) or down (-1), where it may. This can reorder the flaws. */
sl_length_t sl_flaws_dodge(const sl_problem_t *problem, sl_flaws_t flaws, sl_axis_t axis, sl_length_t at,
                           int direction);

#endif
