/* From a job's pieces to a problem's shapes: one for each way that a piece may lie, for each face that it may
 * show, and for some of the sizes of a variable piece. */
#ifndef SL_CORE_MODEL_SHAPES_H
#define SL_CORE_MODEL_SHAPES_H

#include "core/model/problem.h"

/* Needs the problem's board, defects and rules. Sets its shapes, its unit of worth and what it says of
 * variable pieces. Returns false if memory is short. */
bool sl_shapes_make(sl_problem_t *problem, sl_class_table_t *classes);

#endif
