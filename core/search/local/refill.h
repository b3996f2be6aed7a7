/* Fills an empty region by dense passes, out of the searcher's inventory. */
#ifndef SL_CORE_SEARCH_LOCAL_REFILL_H
#define SL_CORE_SEARCH_LOCAL_REFILL_H

#include "core/search/local/sample.h"

/* One pass of about size lines each way, and more where the inventory runs out. Adds to the layout. */
void sl_refill(sl_searcher_t *searcher, const sl_region_t *region, const sl_guides_t *guides, int size,
               sl_layout_t *layout);

/* Adds the pieces of the searcher's last pass to the layout, and refills what the inventory leaves open. */
void sl_refill_from_pass(sl_searcher_t *searcher, sl_layout_t *layout);

#endif
