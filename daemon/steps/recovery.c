#include "daemon/steps/recovery.h"

#include "daemon/base/log.h"
#include "daemon/journal/records/job_records.h"
#include "daemon/orders/selection.h"
#include "proto/codec/message.h"

/* No connection has this number, since it is standard input's. */
#define SOURCE 0

/* In restarts that have found a job without a plan. One may be a power cut, and more may be the job's doing.
 */
enum { FALLBACK_FROM = 2, TRIAL_RUN_FROM = 3, GIVE_UP_FROM = 20, WEIGHT_OF_A_TRIAL_RUN = 10 };

/* One pass over the jobs that have no plan. */
typedef struct {
    const sl_recovery_t *recovery;
    sl_store_t *store;
    bool restart_counted;
    int error;
} pass_t;

/* The rules and the stock are those that were applied on arrival, whatever has become of the station since.
 */
static int rebuild_ticket(const sl_config_t *config, const sl_job_record_t *job, sl_ticket_t **ticket,
                          sl_refusal_t *refusal)
{
    sl_node_t saw;
    sl_saw_rules_t rules = {0};
    int error = sl_message_open(job->saw, refusal, &saw);
    if (error)
        return error;
    error = sl_read_saw_rules(&saw, NULL, &rules);
    sl_message_close(&saw);
    if (!error)
        error = sl_ticket_decode(job->body, &config->search, ticket, refusal);
    if (error)
        return error;
    (*ticket)->unit = config->unit;
    if (job->thickness)
        (*ticket)->stock.thickness = job->thickness;
    if (job->material && sl_stock_set_material(&(*ticket)->stock, job->material, (*ticket)->zone) < 0)
        return -ENOMEM;
    if (!job->cutlist && !job->cutlists)
        return sl_ticket_fit(*ticket, &rules, refusal);
    (*ticket)->job.saw = rules.saw;
    (*ticket)->is_from_cutlist = true;
    return 0;
}

/* All jobs in progress share each crash. One that comes during a trial run is charged to that job alone, so
 * the culprit is given up long before the others would be. */
static void trial_run(const pass_t *self, const sl_job_record_t *job, sl_task_t *task)
{
    sl_records_set_restarts(self->store, job->number, job->restarts + WEIGHT_OF_A_TRIAL_RUN);
    sl_task_trial_run(task);
    sl_records_set_restarts(self->store, job->number, job->restarts);
}

/* A job's one list serves it even if withdrawn. Of several, those that are still active do. */
static int rejoin_orders(const pass_t *self, const sl_job_record_t *job, sl_line_order_t *only,
                         const sl_ticket_t *ticket, sl_claim_t *claim)
{
    sl_choice_t choice = {(sl_order_t *[]){only ? &only->order : NULL}, .count = only && only->list};
    if (job->cutlists)
        choice = sl_orders_choose(self->recovery->orders, (sl_selection_t){job->cutlists, '/'});
    choice.max_open = job->max_open;
    return ticket->is_from_cutlist ? sl_claim_join(claim, &choice, &ticket->stock) : 0;
}

static int requeue(pass_t *self, const sl_job_record_t *job, sl_ticket_t **ticket)
{
    const bool is_given_up = job->restarts >= GIVE_UP_FROM;
    if (job->restarts >= FALLBACK_FROM || !self->restart_counted) {
        sl_log(is_given_up ? LOG_ERR : LOG_WARNING, job->id, job->station,
               "%s gets %s, since it may have crashed the daemon", job->id,
               is_given_up ? "an empty plan" : "the fallback");
        (*ticket)->time_limit_ms = 0;
    }
    sl_line_order_t *order = job->cutlist ? sl_orders_find(self->recovery->orders, job->cutlist) : NULL;
    const bool lacks_list = job->cutlist && !(order && order->list);
    if (lacks_list)
        sl_log(LOG_ERR, job->id, job->station, "%s gets an empty plan, since its cut list cannot be read",
               job->id);
    sl_station_t *station = sl_stations_enrol(self->recovery->stations, job->station);
    sl_claim_t claim = {0};
    sl_task_t *task = station && rejoin_orders(self, job, order, *ticket, &claim) == 0
                          ? sl_in_progress_add(self->recovery->jobs, ticket, &claim, station, sl_now(),
                                               SOURCE, job->body.size)
                          : NULL;
    sl_claim_free(&claim);
    if (!task)
        return -ENOMEM;
    task->number = job->number;
    if (is_given_up || lacks_list)
        task->give_up = lacks_list ? "its cut list cannot be read back from the journal"
                                   : "planning this board crashes the daemon";
    if (job->restarts >= TRIAL_RUN_FROM && !task->give_up && self->restart_counted)
        trial_run(self, job, task);
    sl_in_progress_queue(self->recovery->jobs, &task);
    self->recovery->counters->of[SL_COUNT_RECOVERED]++;
    return 0;
}

static void recover(void *context, const sl_job_record_t *job)
{
    pass_t *self = context;
    sl_ticket_t *ticket = NULL;
    sl_refusal_t refusal = {0};
    int error = rebuild_ticket(self->recovery->config, job, &ticket, &refusal);
    if (!error)
        error = requeue(self, job, &ticket);
    sl_ticket_destroy(&ticket);
    if (error == -ENOMEM)
        self->error = error;
    else if (error)
        sl_log(LOG_ERR, job->id, job->station,
               "%s cannot be read back from the journal, and has no plan: %s %s", job->id, refusal.field,
               refusal.message);
}

int sl_recover_jobs(const sl_recovery_t *recovery, sl_store_t *store)
{
    sl_records_count_restart(store);
    pass_t self = {.recovery = recovery, .store = store, .restart_counted = !sl_store_settle(store).code};
    sl_records_each_unplanned(store, recover, &self);
    const sl_fault_t fault = sl_store_settle(store);
    if (fault.code)
        SL_LOG_ERROR("the journal cannot be read: %s", fault.text);
    if (recovery->counters->of[SL_COUNT_RECOVERED] > 0)
        SL_LOG_WARNING("jobs left unfinished by the last run, and solved again: %" PRId64,
                       recovery->counters->of[SL_COUNT_RECOVERED]);
    return fault.code ? -EIO : self.error;
}
