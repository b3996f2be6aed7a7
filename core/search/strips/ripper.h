/* The best strips across a board, each with its best row. Its first stage is called ripping here, whichever
 * way it runs. */
#ifndef SL_CORE_SEARCH_STRIPS_RIPPER_H
#define SL_CORE_SEARCH_STRIPS_RIPPER_H

#include "core/base/budget.h"
#include "core/model/layout.h"

typedef struct sl_ripper sl_ripper_t;

/* Cuts lie at multiples of the steps, and the first stage is on the axis. It borrows the prices, which are as
 * in chopper.h. NULL if memory is short. */
sl_ripper_t *sl_ripper_new(const sl_problem_t *problem, sl_axis_t axis, const sl_length_t steps[2],
                           double *prices);
void sl_ripper_destroy(sl_ripper_t **self);

/* Roughly the work of one run, or SL_NEVER if it would need too much memory. */
int64_t sl_ripper_cost(const sl_problem_t *problem, sl_axis_t axis, const sl_length_t steps[2]);

/* Chooses the strips as if no piece could run out. Returns their value, or -1 if the budget ends first. */
double sl_ripper_run(sl_ripper_t *self, sl_budget_t *budget);

/* Fills those strips. Returns what sl_chopper_lay does. */
bool sl_ripper_lay(sl_ripper_t *self, int *inventory, sl_budget_t *budget, sl_layout_t *layout);

#endif
