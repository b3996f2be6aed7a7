#include "daemon/jobs/conveyor.h"

#include "daemon/jobs/pool.h"

static void submit(sl_task_t *task, sl_pool_t *pool)
{
    task->step = SL_TASK_IN_POOL;
    sl_pool_submit(pool, &task);
}

static void submit_held(sl_conveyor_t *self, int64_t due, sl_pool_t *pool)
{
    for (sl_task_t *task = self->first_held; task; task = task->behind) {
        task->slot.due = due;
        submit(task, pool);
    }
    self->first_held = NULL;
}

void sl_conveyor_add(sl_conveyor_t *self, sl_task_t **task, bool is_urgent, sl_pool_t *pool)
{
    sl_task_t *newcomer = *task;
    *task = NULL;
    newcomer->slot.saw = self;
    newcomer->step = SL_TASK_HELD;
    if (newcomer->has_search || self->searches == 0 || is_urgent) {
        submit_held(self, newcomer->slot.due, pool);
        self->searches += newcomer->has_search;
        submit(newcomer, pool);
    } else if (!self->first_held) {
        self->first_held = newcomer;
    }
    *(self->last ? &self->last->behind : &self->first) = newcomer;
    self->last = newcomer;
}

void sl_conveyor_return(sl_conveyor_t *self, sl_task_t **task, sl_pool_t *pool)
{
    (*task)->step = SL_TASK_SOLVED;
    self->searches -= (*task)->has_search;
    *task = NULL;
    if (self->searches == 0)
        submit_held(self, sl_now(), pool);
}

sl_task_t *sl_conveyor_take(sl_conveyor_t *self)
{
    sl_task_t *task = self->first;
    if (!task || task->step != SL_TASK_SOLVED)
        return NULL;
    self->first = task->behind;
    if (!self->first)
        self->last = NULL;
    return task;
}

void sl_conveyor_clear(sl_conveyor_t *self)
{
    for (sl_task_t *task = self->first, *next; task; task = next) {
        next = task->behind;
        if (task->step != SL_TASK_IN_POOL)
            sl_task_destroy(&task);
    }
    *self = (sl_conveyor_t){0};
}
