/* A dense pass over complete lines, which finds the optimum and proves it. */
#ifndef SL_CORE_SEARCH_AUTO_PROOF_H
#define SL_CORE_SEARCH_AUTO_PROOF_H

#include "core/search/local/searcher.h"

/* The work of a proof, or SL_NEVER if it is out of reach. */
int64_t sl_proof_cost(sl_searcher_t *searcher);

/* Improves the incumbent and its bound as far as the budget goes. */
void sl_prove(sl_searcher_t *searcher);

#endif
