/* Chooses a part of a layout to be searched again. */
#ifndef SL_CORE_SEARCH_BEAM_REOPEN_H
#define SL_CORE_SEARCH_BEAM_REOPEN_H

#include "core/base/random.h"
#include "core/model/defects.h"
#include "core/model/layout.h"

/* Empties some of the strips in one of the layout's panels. Returns the one
 * region that this frees, with all the slack that there was beside it. */
sl_region_t sl_reopen(const sl_problem_t *problem, sl_defects_t defects, sl_layout_t *layout,
                      sl_stage_t stage, sl_random_t *random);

#endif
