/* Leftovers worth keeping. */
#ifndef SL_CORE_CUTS_OFFCUT_H
#define SL_CORE_CUTS_OFFCUT_H

#include "core/model/defects.h"

/* False too if the saw keeps none. */
bool sl_offcut_is_large(const sl_problem_t *problem, const sl_rect_t *rect);

/* The cuts that may frame an offcut. */
typedef struct {
    bool on[2];  /* each axis */
    bool dodges; /* each moves clear of the defects as it is chosen, which loses wood but seldom fails to cut
                  */
} sl_offcut_cuts_t;

/* Finds the largest clear rectangle worth keeping in a waste panel. The saw's rules may yet forbid every
 * order of its cuts. Takes its effort from steps_left; among very many defects it settles for the best that
 * it met. */
bool sl_offcut_find(const sl_problem_t *problem, const sl_rect_t *waste, sl_defects_t defects,
                    sl_offcut_cuts_t cuts, int *steps_left, sl_rect_t *offcut);

#endif
