/* The paper's search (sections 4.3 to 4.5): backtracking to a set depth, then climbing from the leaves. */
#ifndef SL_CORE_SEARCH_BTHC_H
#define SL_CORE_SEARCH_BTHC_H

#include "core/search/incumbent.h"

typedef struct {
    int depth;      /* MP in the paper, at least 1 */
    double lambda1; /* H1, at least 0 */
    double lambda2; /* H2, from 0 to 1 */
} sl_bthc_options_t;

#define SL_BTHC_DEFAULTS ((sl_bthc_options_t){.depth = 3, .lambda1 = 0.01, .lambda2 = 0.95})

void sl_bthc_search(const sl_problem_t *problem, const sl_bthc_options_t *options, sl_incumbent_t *incumbent,
                    sl_budget_t *budget);

#endif
