/* The paper's LI_D (section 4.1): strips around the defects, and a grid in each clear part of a strip. */
#ifndef SL_CORE_SEARCH_LID_H
#define SL_CORE_SEARCH_LID_H

#include "core/model/defects.h"
#include "core/model/layout.h"

/* Both take the defects within the region. Neither can be stopped: the more defects and shapes, the fewer
 * strips and shapes they try. */

/* The plan's worth, if its grids did not have to share the inventory. Adds its effort to work. */
sl_worth_t sl_lid_estimate(const sl_problem_t *problem, const sl_region_t *region, sl_defects_t defects,
                           const int *inventory, int64_t *work);

void sl_lid_lay(const sl_problem_t *problem, const sl_region_t *region, sl_defects_t defects, int *inventory,
                sl_layout_t *layout);

#endif
