/* Upper bounds that need no search. */
#ifndef SL_CORE_MODEL_BOUND_H
#define SL_CORE_MODEL_BOUND_H

#include "core/model/problem.h"

/* The worth of the board's clear area, were pieces fluid: the densest first, each up to its quantity. */
sl_worth_t sl_bound_by_area(const sl_problem_t *problem);

/* Rounds a bound worked out in floating point down to a whole worth, allowing for its rounding error. */
sl_worth_t sl_bound_from(double worth);

#endif
