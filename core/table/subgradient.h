/* Prices at which a table, which knows no quantities, comes near to keeping them.
 *
 * A piece's toll is its worth less its price. The table's score for the board, plus the tolls of all copies,
 * is Lagrange's bound on any plan. Each round builds a small table, raises the tolls of the pieces that its
 * best pattern uses too often, and lowers the others. */
#ifndef SL_CORE_TABLE_SUBGRADIENT_H
#define SL_CORE_TABLE_SUBGRADIENT_H

#include "core/base/budget.h"
#include "core/model/problem.h"

/* Replaces the prices, one for each piece, by those of the round with the least bound. `known` is the worth
 * of some plan. No piece may be variable. */
void sl_refine_prices(const sl_problem_t *problem, sl_worth_t known, int table_side, sl_budget_t *budget,
                      double *prices);

#endif
