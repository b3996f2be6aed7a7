/* The solver threads. Tasks go in by the schedule's rules and come back, solved, to the thread that polls. */
#ifndef SL_DAEMON_JOBS_POOL_H
#define SL_DAEMON_JOBS_POOL_H

#include "daemon/jobs/task.h"

typedef struct sl_pool sl_pool_t;

typedef struct {
    int waiting;
    int solving;
    size_t cache_bytes;
    int64_t overdue_since; /* see sl_schedule_overdue_since */
} sl_pool_load_t;

/* Returns 0 and a running pool that the caller owns, or a negative errno. */
int sl_pool_new(int workers, size_t cache_bytes, sl_pool_t **out);

/* Stops every search at once and drops the tasks that were not collected. */
void sl_pool_destroy(sl_pool_t **self);

void sl_pool_submit(sl_pool_t *self, sl_task_t **task);

/* See sl_schedule_merge. */
void sl_pool_merge(sl_pool_t *self, sl_serial_group_t *group, sl_serial_group_t *into);

/* Readable while a solved task is waiting to be collected. */
int sl_pool_fd(const sl_pool_t *self);

/* A solved task that the caller now owns, or NULL. */
sl_task_t *sl_pool_collect(sl_pool_t *self);

/* Makes every task in progress due by then, at the latest. */
void sl_pool_hurry(sl_pool_t *self, int64_t due);

sl_pool_load_t sl_pool_load(sl_pool_t *self);

#endif
