/* Grows variable pieces into the waste beside them, since the searches try only some of their sizes. */
#ifndef SL_CORE_SEARCH_STRETCH_H
#define SL_CORE_SEARCH_STRETCH_H

#include "core/search/incumbent.h"

void sl_stretch(sl_incumbent_t *incumbent, sl_budget_t *budget);

#endif
