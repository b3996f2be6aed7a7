/* The paper's search (sections 4.3 to 4.5): backtracking to a set depth, then climbing from the leaves. */
#ifndef SL_CORE_SEARCH_BTHC_H
#define SL_CORE_SEARCH_BTHC_H

#include "core/search/incumbent.h"
#include "core/solve.h"

void sl_bthc_search(const sl_problem_t *problem, const sl_bthc_options_t *options, sl_incumbent_t *incumbent,
                    sl_budget_t *budget);

#endif
