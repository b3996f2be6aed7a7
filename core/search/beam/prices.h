/* Tolls on scarce pieces, in the manner of Lagrange. A table knows no quantities, so it fills every rectangle
 * with the few densest pieces, and a beam that goes by value spends them first. But every good plan has those
 * pieces anyway. Taking off what they are worth beyond the ordinary leaves the search to judge how well the
 * wood is used. */
#ifndef SL_CORE_SEARCH_BEAM_PRICES_H
#define SL_CORE_SEARCH_BEAM_PRICES_H

#include "core/base/random.h"
#include "core/model/problem.h"

/* Writes a price for each piece. Pieces are ordinary from where the densest would fill `boards` boards, and a
 * denser one pays the share `toll` of its advantage. Pieces whose copies cover little wood pay a little more,
 * since a table would fill every gap with them. */
void sl_prices_set(const sl_problem_t *problem, double boards, double toll, double *prices);

/* Writes a random variation of them, so that the same part of a plan is not always refilled in the same way.
 */
void sl_prices_shake(const sl_problem_t *problem, const double *prices, sl_random_t *random, double *shaken);

#endif
