/* The places where a dense pass may cut. */
#ifndef SL_CORE_DENSE_CUT_LINES_H
#define SL_CORE_DENSE_CUT_LINES_H

#include "core/base/budget.h"
#include "core/model/defects.h"
#include "core/model/layout.h"

enum { SL_MAX_CUT_LINES = 1024 };

/* In order, from one edge of the region to the other. */
typedef struct {
    sl_length_t at[SL_MAX_CUT_LINES];
    int count;
    bool complete; /* some best plan for the region cuts nowhere else on this axis */
} sl_cut_lines_t;

/* Starts with the region's edges alone. */
void sl_cut_lines_reset(sl_cut_lines_t *self, const sl_rect_t *rect, sl_axis_t axis);

/* Returns false, and adds nothing, if the line is known or outside, or there is no room. */
bool sl_cut_lines_add(sl_cut_lines_t *self, sl_length_t at);

/* Finds complete lines, if there are at most room of them. Takes the defects within the region. */
bool sl_cut_lines_complete(sl_cut_lines_t *self, const sl_problem_t *problem, const sl_region_t *region,
                           sl_defects_t defects, sl_axis_t axis, int room, sl_budget_t *budget);

#endif
