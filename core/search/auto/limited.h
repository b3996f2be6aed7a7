/* The strategy where quantities bind. Beam searches know what is left, and the local search knows its way
 * among defects, so each gets a trial, and the better one most of the time. */
#ifndef SL_CORE_SEARCH_AUTO_LIMITED_H
#define SL_CORE_SEARCH_AUTO_LIMITED_H

#include "core/search/auto/workshop.h"

void sl_search_limited(sl_workshop_t *workshop, sl_budget_t *budget);

#endif
