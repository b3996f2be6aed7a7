#include "core/search/auto/team.h"

#include "core/base/geometry.h"

static void *run_member(void *argument)
{
    struct sl_member *member = argument;
    member->run(member->context, &member->budget);
    return NULL;
}

void sl_team_start(sl_team_t *self, sl_member_fn *run, void *context, const sl_budget_t *budget)
{
    for (self->count = 0; self->count + 1 < SL_MIN(budget->limits->threads, SL_MAX_THREADS); self->count++) {
        struct sl_member *member = &self->members[self->count];
        *member = (struct sl_member){.run = run, .context = context, .budget = *budget};
        member->budget.thread = self->count + 1;
        if (pthread_create(&member->thread, NULL, run_member, member) != 0)
            break;
    }
}

void sl_team_join(sl_team_t *self)
{
    while (self->count > 0)
        pthread_join(self->members[--self->count].thread, NULL);
}
