/* Shares one thread's time among beam searches. No one branching scheme, first cut or set of prices suits
 * every board, so they race: each runs a narrow pass, the better half go on to a wider one, and the winner
 * gets the time that is left. */
#ifndef SL_CORE_SEARCH_BEAM_PORTFOLIO_H
#define SL_CORE_SEARCH_BEAM_PORTFOLIO_H

#include "core/search/incumbent.h"

typedef struct sl_portfolio sl_portfolio_t;

/* Borrows its arguments. NULL if memory is short. */
sl_portfolio_t *sl_portfolio_new(sl_incumbent_t *incumbent, sl_budget_t *budget, uint64_t seed);
void sl_portfolio_destroy(sl_portfolio_t **self);

/* The early rounds of a new race, which take about the given share of the budget. Returns the best worth that
 * they found. */
sl_worth_t sl_portfolio_qualify(sl_portfolio_t *self, double share);

/* The later rounds, until the budget is spent or no wider pass is possible. */
void sl_portfolio_race(sl_portfolio_t *self);

/* Searches parts of the best layout again, for as long as the budget lasts. It does nothing unless a
 * corner search is in the race, nor under strict rules, where strips cannot be moved about. */
void sl_portfolio_polish(sl_portfolio_t *self);

#endif
