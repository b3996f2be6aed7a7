/* The anytime search: empties a part of a layout and refills it by a dense pass, over and over. */
#ifndef SL_CORE_SEARCH_LOCAL_LOCAL_SEARCH_H
#define SL_CORE_SEARCH_LOCAL_LOCAL_SEARCH_H

#include "core/search/local/searcher.h"

/* Starts from the incumbent, and goes on while that is open. */
void sl_local_search(sl_searcher_t *searcher);

#endif
