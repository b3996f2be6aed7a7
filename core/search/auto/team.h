/* Runs one search on every thread that the limits allow. */
#ifndef SL_CORE_SEARCH_AUTO_TEAM_H
#define SL_CORE_SEARCH_AUTO_TEAM_H

#include <pthread.h>

#include "core/base/budget.h"

/* The context is shared, and the budget is the thread's own. */
typedef void sl_member_fn(void *context, sl_budget_t *budget);

typedef struct {
    struct sl_member {
        pthread_t thread;
        sl_member_fn *run;
        void *context;
        sl_budget_t budget;
    } members[SL_MAX_THREADS];
    int count;
} sl_team_t;

/* Starts the threads other than the caller's, each with a copy of its budget. */
void sl_team_start(sl_team_t *self, sl_member_fn *run, void *context, const sl_budget_t *budget);
void sl_team_join(sl_team_t *self);

#endif
