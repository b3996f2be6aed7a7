/* The best engine: the clean table, a first plan, a proof where one is in reach, and otherwise the local
 * search. */
#ifndef SL_CORE_SEARCH_AUTO_AUTO_H
#define SL_CORE_SEARCH_AUTO_AUTO_H

#include "core/search/incumbent.h"
#include "core/table/table_cache.h"

void sl_auto_search(const sl_problem_t *problem, uint64_t seed, sl_table_cache_t *cache,
                    sl_incumbent_t *incumbent, sl_budget_t *budget);

#endif
