/* From an engine's layout to the plan that a saw gets. */
#ifndef SL_CORE_CUTS_FINISH_H
#define SL_CORE_CUTS_FINISH_H

#include "core/model/layout.h"
#include "core/model/plan.h"

/* Of the ways to cut the layout, takes the one that keeps the most offcut and then has the fewest cuts. Sets
 * all but the plan's status and bound. Returns 0, -EDOM if the saw cannot cut the layout, or -ENOMEM. */
int sl_finish(const sl_problem_t *problem, sl_layout_t *layout, sl_plan_t **out);

/* Whether the saw can cut the layout. It may reorder the pieces. */
bool sl_can_finish(const sl_problem_t *problem, sl_layout_t *layout);

/* A generous guess at the nanoseconds that it takes to finish and check a plan with this many pieces. */
int64_t sl_finish_time(const sl_problem_t *problem, size_t pieces);

#endif
