#include "core/base/budget.h"

#include <time.h>

#include "core/base/geometry.h"

enum { WORK_BETWEEN_LOOKS = 4000 };

int64_t sl_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * 1000 * SL_NS_PER_MS + now.tv_nsec;
}

sl_budget_t sl_budget_start(const sl_limits_t *limits, int thread)
{
    sl_cap_t cap = {.deadline = SL_NEVER, .work = limits->work > 0 ? limits->work : SL_NEVER};
    return (sl_budget_t){.limits = limits, .thread = thread, .cap = cap, .step_began = sl_now()};
}

void sl_budget_enter(sl_budget_t *self, sl_step_t step)
{
    int64_t now = sl_now();
    self->stats.ns[self->step] += now - self->step_began;
    self->stats.work[self->step] += self->work - self->work_before_step;
    self->step = step;
    self->step_began = now;
    self->work_before_step = self->work;
}

static int64_t time_left(const sl_budget_t *self)
{
    int64_t deadline = self->limits->deadline;
    if (deadline == SL_NEVER)
        return SL_NEVER;
    return SL_MIN(deadline - self->reserve, self->cap.deadline) - sl_now();
}

int64_t sl_budget_left(const sl_budget_t *self)
{
    if (self->thread > 0 && self->thread >= self->limits->threads)
        return 0;
    int64_t time = time_left(self);
    int64_t left = SL_MIN(time, self->cap.work - self->work);
    return SL_MAX(left, 0);
}

int64_t sl_budget_meter(const sl_budget_t *self)
{
    return self->limits->work > 0 ? self->work : sl_now();
}

bool sl_budget_look(sl_budget_t *self)
{
    int64_t left = sl_budget_left(self);
    self->next_look = self->work + SL_MIN(left, WORK_BETWEEN_LOOKS);
    return left > 0;
}

sl_cap_t sl_budget_narrow(sl_budget_t *self, double share)
{
    sl_cap_t outer = self->cap;
    int64_t time = time_left(self);
    if (time != SL_NEVER && time > 0)
        self->cap.deadline = sl_now() + (int64_t)((double)time * share);
    if (outer.work != SL_NEVER && outer.work > self->work)
        self->cap.work = self->work + (int64_t)((double)(outer.work - self->work) * share);
    self->next_look = self->work;
    return outer;
}

void sl_budget_widen(sl_budget_t *self, sl_cap_t outer)
{
    self->cap = outer;
}
