/* Leftovers worth keeping. */
#ifndef SL_CORE_OFFCUT_H
#define SL_CORE_OFFCUT_H

#include "core/flaws.h"

/* False too if the saw keeps none. */
bool sl_offcut_is_large(const sl_problem_t *problem, const sl_rect_t *rect);

/* Finds the largest clear rectangle worth keeping in a waste panel, by cuts on the axes that may_cut allows.
 * Its effort is bounded: among very many flaws it settles for the best that it met. */
bool sl_offcut_find(const sl_problem_t *problem, const sl_rect_t *waste, sl_flaws_t flaws,
                    const bool may_cut[2], sl_rect_t *offcut);

#endif
