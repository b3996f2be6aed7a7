/* Serves pieces by rank, in rounds. Each round has the pieces of one rank, and holds on to those that
 * earlier rounds placed: it may move them, but they are priced so that it gains nothing by dropping one. */
#ifndef SL_CORE_SEARCH_RANKS_H
#define SL_CORE_SEARCH_RANKS_H

#include "core/search/incumbent.h"

/* Improves the incumbent of one round. `has_room` says that no earlier round left a piece out, or that none
 * placed any. Returns 0 or -ENOMEM. */
typedef int sl_round_fn(const void *context, sl_incumbent_t *incumbent, bool has_room, sl_budget_t *budget);

/* Whether the pieces that are wanted differ in rank. */
bool sl_has_ranks(const sl_problem_t *problem);

/* Gives the incumbent the last round's layout, whatever it had. Rounds that have room are played even when
 * the budget is spent. Returns 0 or -ENOMEM. */
int sl_search_by_rank(sl_incumbent_t *incumbent, sl_round_fn *search, const void *context,
                      sl_budget_t *budget);

#endif
