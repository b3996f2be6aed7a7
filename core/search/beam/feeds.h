/* The offsets at which a board may well be fed to an arbor. See layout.h for their meaning. */
#ifndef SL_CORE_SEARCH_BEAM_FEEDS_H
#define SL_CORE_SEARCH_BEAM_FEEDS_H

#include "core/model/problem.h"

enum { SL_MAX_FEEDS = 512 };

/* Writes them, the plainest first, and returns their number. */
int sl_feeds_list(const sl_problem_t *problem, sl_length_t feeds[SL_MAX_FEEDS]);

#endif
