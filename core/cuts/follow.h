/* From a layout that has its own cuts to a plan. Cuts and placements come depth first, the low part of each
 * cut before the high part, which is the order that stacks need. */
#ifndef SL_CORE_CUTS_FOLLOW_H
#define SL_CORE_CUTS_FOLLOW_H

#include "core/model/layout.h"
#include "core/model/plan.h"

/* Takes a layout with a piece. Returns 0 and a plan without its totals, -EDOM if the cuts do not free the
 * pieces, or -ENOMEM. A cut with waste on both sides is left out. */
int sl_follow_cuts(const sl_problem_t *problem, const sl_layout_t *layout, sl_plan_t **out);

#endif
