#include "daemon/jobs/task.h"

#include "daemon/journal/sums/tally.h"
#include "proto/job/answer.h"

int sl_task_new(sl_ticket_t **ticket, int64_t arrival, int64_t margin, sl_task_t **out)
{
    sl_task_t *self = calloc(1, sizeof *self);
    if (!self) {
        sl_ticket_destroy(ticket);
        return -ENOMEM;
    }
    self->ticket = *ticket;
    *ticket = NULL;
    const int64_t defects = (int64_t)self->ticket->job.defect_count;
    self->ticket->options.delivery_ns_per_piece = SL_ENCODE_NS_PER_PIECE + SL_TALLY_NS_PER_PIECE(defects);
    margin += defects * SL_TALLY_NS_PER_DEFECT;
    self->arrival = arrival;
    self->has_search = sl_ticket_time_limit(self->ticket) > 0;
    self->slot.due = sl_schedule_due(arrival, sl_ticket_time_limit(self->ticket), margin);
    *out = self;
    return 0;
}

void sl_task_destroy(sl_task_t **self)
{
    if (!*self)
        return;
    sl_claim_free(&(*self)->claim);
    sl_ticket_destroy(&(*self)->ticket);
    sl_writer_reset(&(*self)->plan);
    sl_writer_reset(&(*self)->tally);
    sl_writer_reset(&(*self)->numbered_plan);
    free(*self);
    *self = NULL;
}

static int empty_plan(const sl_job_t *job, const char *note, sl_plan_t **out)
{
    sl_plan_t *plan = calloc(1, sizeof *plan);
    if (!plan)
        return -ENOMEM;
    plan->note = note;
    for (size_t i = 0; i < job->piece_count; i++)
        plan->bound = SL_MAX(plan->bound, SL_MAX_CAPACITY * job->pieces[i].value);
    *out = plan;
    return 0;
}

static int search(sl_task_t *self, sl_table_cache_t *cache, sl_plan_t **plan, sl_report_t *report)
{
    sl_job_t *job = &self->ticket->job;
    if (!self->give_up)
        return sl_claim_solve(&self->claim, job, self->ticket->options, &self->slot.limits, cache, plan,
                              report);
    const int error = sl_claim_offer(&self->claim, job);
    return error ? error : empty_plan(job, self->give_up, plan);
}

static int solve(sl_task_t *self, sl_table_cache_t *cache)
{
    sl_plan_t *plan;
    sl_report_t report = {0};
    const int error = search(self, cache, &plan, &report);
    if (error)
        return error;
    self->status = plan->status;
    self->check_failure = report.check_failure;
    sl_writer_reset(&self->plan);
    sl_write_plan(&self->plan, self->ticket, plan);
    sl_writer_reset(&self->tally);
    sl_tally_write(&self->ticket->job, plan, self->station->name, &self->ticket->stock, &self->tally);
    sl_plan_destroy(&plan);
    return self->plan.failed || self->tally.failed ? -ENOMEM : 0;
}

/* Without a plan the saw would take the next board's for this one, so each try asks for less memory. */
void sl_task_solve(sl_task_t *self, sl_table_cache_t *cache)
{
    if (!self->has_search)
        self->slot.limits.deadline = 0;
    self->error = solve(self, cache);
    self->was_short_of_memory = self->error;
    if (self->error) {
        self->slot.limits.deadline = 0;
        self->error = solve(self, cache);
    }
    if (self->error) {
        self->give_up = "the daemon is out of memory";
        self->error = solve(self, cache);
    }
}

void sl_task_trial_run(sl_task_t *self)
{
    sl_ticket_t *ticket = self->ticket;
    sl_plan_t *plan;
    if (sl_claim_offer(&self->claim, &ticket->job) < 0 ||
        sl_solve(&ticket->job, &(sl_solve_options_t){.engine = SL_ENGINE_LID}, &(sl_limits_t){.threads = 1},
                 NULL, &plan, &(sl_report_t){0}) < 0)
        return;
    sl_write_plan(&self->plan, ticket, plan);
    sl_writer_reset(&self->plan);
    sl_plan_destroy(&plan);
}
