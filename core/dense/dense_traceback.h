/* Follows a solved dense pass from its root down to the pieces. */
#ifndef SL_CORE_DENSE_DENSE_TRACEBACK_H
#define SL_CORE_DENSE_DENSE_TRACEBACK_H

#include "core/dense/dense.h"
#include "core/table/traceback.h"

/* Breaks ties at random. */
void sl_dense_traceback(const sl_dense_t *dense, sl_traceback_t *traceback);

#endif
