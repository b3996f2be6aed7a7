/* The strategy where no quantity can run out: tables, a proof if one is in reach, and else the local search.
 */
#ifndef SL_CORE_SEARCH_AUTO_UNLIMITED_H
#define SL_CORE_SEARCH_AUTO_UNLIMITED_H

#include "core/search/auto/workshop.h"

void sl_search_unlimited(sl_workshop_t *workshop, sl_budget_t *budget);

#endif
