/* The best pattern that cuts along the defects' edges and fills the rest from the clean table. Around one
 * defect those are the patterns of the paper's appendix, Carnieri's four, and the two of LI_D. */
#ifndef SL_CORE_SEARCH_LOCAL_FIRST_PLAN_H
#define SL_CORE_SEARCH_LOCAL_FIRST_PLAN_H

#include "core/search/local/searcher.h"

/* Offers it to the incumbent. */
void sl_first_plan(sl_searcher_t *searcher);

#endif
