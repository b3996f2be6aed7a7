/* Gathers a layout's waste. */
#ifndef SL_CORE_CUTS_COMPACT_H
#define SL_CORE_CUTS_COMPACT_H

#include "core/model/layout.h"

/* Pushes the pieces towards the origin where defects allow, and puts strips of one size side by side. The
 * result may break a stage limit or need a forbidden cut: sequence it before you trust it. */
void sl_compact(const sl_problem_t *problem, sl_layout_t *layout, sl_axis_t first);

#endif
