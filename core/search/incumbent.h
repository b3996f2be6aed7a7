/* The best layout so far and the least bound, shared by the threads of one solve. */
#ifndef SL_CORE_SEARCH_INCUMBENT_H
#define SL_CORE_SEARCH_INCUMBENT_H

#include <pthread.h>

#include "core/base/budget.h"
#include "core/model/layout.h"

typedef struct {
    const sl_problem_t *problem;
    int64_t delivery_ns_per_piece;
    pthread_mutex_t lock;
    sl_layout_t layout;
    sl_axis_t first_axis; /* of the stages in which the layout can be cut */
    sl_step_t found_by;
    _Atomic sl_worth_t worth;
    _Atomic sl_worth_t bound;
    sl_worth_t enough;       /* no less is of any use, so a lower bound ends the search */
    _Atomic int64_t reserve; /* the time that it takes to deliver the layout */
} sl_incumbent_t;

/* Starts with no pieces, and the bound by area. */
void sl_incumbent_init(sl_incumbent_t *self, const sl_problem_t *problem, int64_t delivery_ns_per_piece);
void sl_incumbent_free(sl_incumbent_t *self);

/* Keeps a copy of a better layout, unless the budget could not deliver one so large in time. With no budget,
 * it is kept regardless. */
void sl_incumbent_offer(sl_incumbent_t *self, const sl_layout_t *layout, sl_axis_t first_axis,
                        sl_budget_t *budget);

/* Offers a layout if the saw can cut it, and returns whether it can. */
bool sl_incumbent_submit(sl_incumbent_t *self, sl_layout_t *layout, sl_axis_t first_axis,
                         sl_budget_t *budget);

/* Without its cuts, which would not outlast a change. */
void sl_incumbent_copy(sl_incumbent_t *self, sl_layout_t *layout, sl_axis_t *first_axis);

sl_length_t sl_incumbent_feed(sl_incumbent_t *self);

void sl_incumbent_tighten(sl_incumbent_t *self, sl_worth_t bound);

/* Whether there is both something to gain and time to search, keeping back enough to deliver the layout. */
bool sl_incumbent_is_open(const sl_incumbent_t *self, sl_budget_t *budget);

#endif
