#include "daemon/steps/delivery.h"

#include "daemon/base/log.h"
#include "daemon/journal/records/plan_records.h"
#include "daemon/journal/sums/sums.h"
#include "daemon/journal/wall_clock.h"
#include "proto/job/answer.h"

enum { MAX_FAMILY = 3 * SL_MAX_NAME };

/* Plans that start with the same list, for the same stock, have much the same pieces. NULL for a job's own.
 */
static const char *family_of(const sl_ticket_t *ticket, char room[MAX_FAMILY])
{
    if (!ticket->is_from_cutlist || ticket->job.piece_count == 0)
        return NULL;
    const sl_stock_t *stock = &ticket->stock;
    snprintf(room, MAX_FAMILY, "%s/%s/%" PRId64, ticket->job.pieces[0].listing->cutlist,
             stock->material ? stock->material_key : "", stock->thickness);
    return room;
}

/* The plan is numbered in a copy, since a transaction that is tried again may give it another number. */
static void store_plan(sl_entry_t *entry, sl_store_t *store)
{
    sl_task_t *task = SL_OWNER_OF(entry, sl_task_t);
    sl_writer_t *plan = &task->numbered_plan;
    task->seq = sl_records_last_seq(store, task->station->name) + 1;
    const int64_t planned_ms = sl_unix_ms(), elapsed = sl_now() - task->arrival;
    sl_writer_reset(plan);
    sl_write_raw(plan, task->plan.buffer.data, task->plan.buffer.size);
    sl_write_destination(plan, task->station->name, task->seq);
    const int64_t attempt = sl_records_attempt_of(store, task->number);
    if (attempt > 1) {
        sl_write_member(plan, "attempt");
        sl_write_int(plan, attempt);
    }
    sl_write_member(plan, "time_limit_ms");
    sl_write_number(plan, task->ticket->time_limit_ms);
    sl_write_member(plan, "planned_unix_ms");
    sl_write_int(plan, planned_ms);
    sl_write_elapsed(plan, elapsed);
    if (plan->failed)
        sl_store_fail(store, SQLITE_NOMEM, "out of memory");
    const sl_plan_record_t record = {task->number,
                                     task->station->name,
                                     task->seq,
                                     planned_ms,
                                     family_of(task->ticket, (char[MAX_FAMILY]){0}),
                                     sl_writer_bytes(plan)};
    sl_records_add_plan(store, &record);
    for (size_t i = 0; i < task->claim.offer.shares.count; i++)
        if (task->claim.offer.shares.items[i].amount > 0)
            sl_records_reserve(store, &record, &task->claim.offer.shares.items[i]);
    sl_sums_add_plan(store, &(sl_summed_plan_t){task->station->name, task->seq, planned_ms,
                                                (double)elapsed / SL_NS_PER_MS, task->ticket->time_limit_ms,
                                                sl_writer_bytes(&task->tally)});
}

static void count_plan(int64_t *counters, const sl_task_t *task)
{
    static const sl_counter_t by_status[] = {[SL_FALLBACK] = SL_COUNT_FALLBACK,
                                             [SL_FEASIBLE] = SL_COUNT_FEASIBLE,
                                             [SL_OPTIMAL] = SL_COUNT_OPTIMAL};
    const int64_t time_limit = sl_ticket_time_limit(task->ticket);
    counters[SL_COUNT_PLANNED]++;
    counters[by_status[task->status]]++;
    counters[SL_COUNT_LATE] += time_limit > 0 && sl_now() - task->arrival > time_limit;
    if (task->check_failure) {
        counters[SL_COUNT_CHECK_FAILURES]++;
        sl_log(LOG_ERR, task->ticket->id, task->station->name,
               "%s got the fallback, since the search's plan failed the check: %s", task->ticket->id,
               task->check_failure);
    }
}

/* A fault gets this far only as the daemon exits, and the next start solves the job again. */
static void publish_plan(sl_entry_t *entry, const char *fault)
{
    sl_task_t *task = SL_OWNER_OF(entry, sl_task_t);
    const sl_delivery_t *self = task->context;
    if (!fault) {
        char topic[SL_MAX_TOPIC];
        snprintf(topic, sizeof topic, SL_PLAN_TOPIC_FORMAT, task->station->name);
        sl_ports_publish(self->ports, topic, &task->numbered_plan);
        task->station->counts.seq = task->seq;
        task->station->counts.unacknowledged++;
        if (task->station->counts.next_seq == 0)
            task->station->counts.next_seq = task->seq;
        sl_claim_end(&task->claim, true);
        count_plan(self->counters->of, task);
    }
    sl_in_progress_remove(self->jobs, &task);
}

static void deliver(sl_delivery_t *self, sl_task_t *task)
{
    static const sl_entry_kind_t kind = {.apply = store_plan, .finish = publish_plan, .retries = true};
    if (task->was_short_of_memory)
        sl_log(LOG_ERR, task->ticket->id, task->station->name, "out of memory: %s %s", task->ticket->id,
               task->error     ? "has no plan until the next start"
               : task->give_up ? "gets an empty plan"
                               : "gets the fallback");
    task->context = self;
    if (task->error)
        sl_in_progress_remove(self->jobs, &task);
    else
        sl_journal_submit(self->journal, &task->entry, &kind);
}

void sl_deliver_solved(sl_delivery_t *self)
{
    for (sl_task_t *task; (task = sl_pool_collect(self->pool));) {
        sl_conveyor_t *conveyor = &task->station->conveyor;
        sl_conveyor_return(conveyor, &task, self->pool);
        for (sl_task_t *next; (next = sl_conveyor_take(conveyor));)
            deliver(self, next);
    }
}
