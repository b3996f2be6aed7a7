/* Plans of two stages by dynamic programming: the best row for each strip, and then the best strips. It
 * takes arbors, variable pieces and limits as they are. For a saw of two stages it is exact, as a rule. */
#ifndef SL_CORE_SEARCH_STRIPS_STRIPS_H
#define SL_CORE_SEARCH_STRIPS_STRIPS_H

#include "core/search/incumbent.h"

/* Does nothing where it would not pay, or would take more than the budget. */
void sl_strips_search(sl_incumbent_t *incumbent, sl_budget_t *budget);

#endif
