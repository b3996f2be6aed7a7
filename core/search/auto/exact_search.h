/* An exact search under quantities, and in full 64-bit worth, through the nodes of a graph.
 *
 * The graph's scores bound every node, so only cuts that could beat the incumbent are followed. A node keeps
 * each way to fill it that no other beats in both worth and use of the counted pieces. At first no piece is
 * counted; those that the best layout overdraws are counted in the next round. */
#ifndef SL_CORE_SEARCH_AUTO_EXACT_SEARCH_H
#define SL_CORE_SEARCH_AUTO_EXACT_SEARCH_H

#include "core/search/auto/graph.h"
#include "core/search/local/searcher.h"

/* Takes the bound at the graph's root. Improves the incumbent, and returns a bound on any
 * layout in that graph that is better still. */
sl_worth_t sl_exact_search(sl_searcher_t *searcher, const sl_graph_t *graph, sl_dense_node_t root,
                           sl_worth_t bound);

#endif
