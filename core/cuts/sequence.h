/* From a layout to the cuts that free it. */
#ifndef SL_CORE_CUTS_SEQUENCE_H
#define SL_CORE_CUTS_SEQUENCE_H

#include "core/model/layout.h"
#include "core/model/plan.h"

typedef enum {
    SL_CROSS_FIRST, /* each stage makes every cut that it can, which takes the fewest stages */
    SL_RIP_FIRST,
    SL_WASTE_FIRST, /* waste comes off in large pieces before the rest is parted, which takes fewer cuts */
} sl_cut_order_t;

/* Reorders the layout's pieces. Returns 0 and a plan with only its placements, cuts and offcuts set, -EDOM if
 * this order cannot free the layout under the saw's rules, or -ENOMEM. */
int sl_sequence(const sl_problem_t *problem, sl_layout_t *layout, sl_cut_order_t order, sl_plan_t **out);

/* Whether the saw can free the layout at all, leaving strict rules aside. */
bool sl_sequence_exists(const sl_problem_t *problem, sl_layout_t *layout);

#endif
