/* The last board of an order. Once a layout holds all that is left, only its length is left to gain, so
 * `auto` is run again on ever shorter boards. */
#ifndef SL_CORE_SEARCH_AUTO_SHORTEN_H
#define SL_CORE_SEARCH_AUTO_SHORTEN_H

#include "core/search/incumbent.h"
#include "core/table/table_cache.h"

/* Does nothing unless the incumbent has every piece that is wanted. */
void sl_shorten(uint64_t seed, sl_table_cache_t *cache, sl_incumbent_t *incumbent, sl_budget_t *budget);

#endif
