/* Follows a solved dense pass from its root down to the pieces. */
#ifndef SL_CORE_DENSE_HARVEST_H
#define SL_CORE_DENSE_HARVEST_H

#include "core/dense.h"
#include "core/harvest.h"

/* Breaks ties at random. */
void sl_dense_harvest(const sl_dense_t *dense, sl_harvest_t *harvest);

#endif
