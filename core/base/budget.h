/* One thread's account of work and time. Every long loop reports its work here and stops when told to. */
#ifndef SL_CORE_BASE_BUDGET_H
#define SL_CORE_BASE_BUDGET_H

#include <stdbool.h>

#include "core/base/limits.h"
#include "core/base/stats.h"

typedef struct {
    int64_t deadline;
    int64_t work;
} sl_cap_t;

typedef struct {
    const sl_limits_t *limits;
    int thread;      /* 0 for the caller of the solve */
    int64_t reserve; /* nanoseconds before the deadline that belong to finishing the plan */
    sl_cap_t cap;
    int64_t work;
    int64_t next_look; /* the clock is read only when work gets here */

    sl_step_t step; /* that the time and work are charged to */
    int64_t step_began, work_before_step;
    sl_stats_t stats;
} sl_budget_t;

sl_budget_t sl_budget_start(const sl_limits_t *limits, int thread);

/* Adds the present step to the statistics, and begins another. */
void sl_budget_enter(sl_budget_t *self, sl_step_t step);

/* Nanoseconds or units of work, whichever are fewer; 0 once the budget is spent. */
int64_t sl_budget_left(const sl_budget_t *self);

/* A reading that grows as the budget is spent, in the unit of sl_budget_left. */
int64_t sl_budget_meter(const sl_budget_t *self);

bool sl_budget_look(sl_budget_t *self);

/* Returns false when it is time to stop. */
static inline bool sl_budget_spend(sl_budget_t *self, int64_t work)
{
    self->work += work;
    return self->work < self->next_look || sl_budget_look(self);
}

/* Limits the next step to a share of what is left. Give the result to sl_budget_widen afterwards. */
sl_cap_t sl_budget_narrow(sl_budget_t *self, double share);
void sl_budget_widen(sl_budget_t *self, sl_cap_t outer);

#endif
