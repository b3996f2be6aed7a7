/* What the threads of `auto` share while they search one problem, and the steps that both of its strategies
 * take. */
#ifndef SL_CORE_SEARCH_AUTO_WORKSHOP_H
#define SL_CORE_SEARCH_AUTO_WORKSHOP_H

#include "core/search/local/searcher.h"

typedef struct {
    uint64_t seed;
    sl_incumbent_t *incumbent;
    sl_table_cache_t *cache;
    sl_table_cache_t *own_cache; /* for a search that finds no room in the shared one, or NULL */
    sl_table_set_t tables;
    _Atomic bool has_tables;
} sl_workshop_t;

/* Gets the tables within a share of the budget, and bounds the incumbent by them. Returns a searcher that
 * uses them and that the caller owns, or NULL. */
sl_searcher_t *sl_workshop_open(sl_workshop_t *self, sl_budget_t *budget, double share);
void sl_workshop_close(sl_workshop_t *self);

/* Runs a search for a share of the searcher's budget, if the incumbent is still open. The searcher may be
 * NULL. */
void sl_run_for(void (*search)(sl_searcher_t *), sl_searcher_t *searcher, double share);

#endif
