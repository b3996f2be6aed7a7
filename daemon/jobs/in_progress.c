#include "daemon/jobs/in_progress.h"

#include "daemon/base/clock.h"
#include "daemon/base/log.h"

#define WIND_DOWN_TIME SL_SECOND

sl_load_t sl_in_progress_bound(const sl_in_progress_t *self)
{
    return (sl_load_t){self->config->current->max_queue, (int64_t)self->config->current->max_queue_mib << 20};
}

int sl_in_progress_require_room(const sl_in_progress_t *self, int source, sl_refusal_t *refusal)
{
    const sl_config_t *config = self->config->current;
    if (sl_in_progress_is_stopping(self))
        return SL_REFUSE(refusal, SL_BUSY, "", "the daemon is stopping");
    if (!sl_quota_admits(&self->quota, sl_in_progress_bound(self), source))
        return SL_REFUSE(refusal, SL_BUSY, "", "the queue is full (max-queue is %d, max-queue-mib is %d)",
                         config->max_queue, config->max_queue_mib);
    return 0;
}

sl_task_t *sl_in_progress_add(sl_in_progress_t *self, sl_ticket_t **ticket, sl_claim_t *claim,
                              sl_station_t *station, int64_t arrival, int source, size_t bytes)
{
    /* The plan has to be stored within the limit too, and a slow disk needs longer for that. */
    const int64_t commit_time = self->journal ? sl_journal_health(self->journal).commit_time : 0;
    const int64_t margin = (int64_t)(self->config->current->margin_ms * SL_NS_PER_MS) +
                           sl_schedule_commit_margin(&self->backdated_to, arrival, commit_time);
    sl_task_t *task;
    if (sl_task_new(ticket, arrival, margin, &task) < 0)
        return NULL;
    task->station = station;
    task->claim = *claim;
    *claim = (sl_claim_t){0};
    task->claim.lock = &self->orders->lock;
    task->claim.policy = self->config->current->search.order_policy;
    task->source = source;
    task->bytes = (int64_t)bytes;
    sl_stations_assign(self->stations, station);
    sl_quota_take(&self->quota, source, task->bytes);
    return task;
}

void sl_in_progress_remove(sl_in_progress_t *self, sl_task_t **task)
{
    if (!*task)
        return;
    (*task)->station->in_progress--;
    sl_quota_give_back(&self->quota, (*task)->source, (*task)->bytes);
    sl_task_destroy(task);
}

/* The group in which the board has to wait for its turn, or NULL. With several orders their earlier boards
 * come along, or this one could overtake them and take the top of a stack. */
static sl_serial_group_t *group_for(sl_in_progress_t *self, const sl_claim_t *claim)
{
    sl_serial_group_t *found = NULL;
    for (size_t i = 0; i < claim->orders.count; i++) {
        sl_line_order_t *order = (sl_line_order_t *)claim->orders.items[i].order;
        if (claim->has_several && !order->group.merged_into)
            sl_pool_merge(self->pool, &order->group, &self->shared_group);
        if (!found && order->list->rows.has_quantities)
            found = &order->group;
    }
    return found;
}

void sl_in_progress_queue(sl_in_progress_t *self, sl_task_t **task)
{
    (*task)->slot.group = group_for(self, &(*task)->claim);
    (*task)->slot.due = SL_MIN((*task)->slot.due, self->stop_by);
    /* Boards that pile up behind one saw's long search must leave room for the other saws' boards. */
    const sl_load_t bound = sl_in_progress_bound(self), load = self->quota.total;
    const bool is_crowded = 2 * load.jobs > bound.jobs || 2 * load.bytes > bound.bytes;
    sl_conveyor_add(&(*task)->station->conveyor, task, is_crowded, self->pool);
}

void sl_in_progress_wind_down(sl_in_progress_t *self)
{
    SL_LOG_INFO("stopping; jobs in progress: %" PRId64, self->quota.total.jobs);
    self->stop_by = SL_MIN(self->stop_by, sl_now() + WIND_DOWN_TIME);
    sl_pool_hurry(self->pool, self->stop_by);
}

/* Jobs whose plans the disk will not take are left to the next start. */
bool sl_in_progress_has_stopped(const sl_in_progress_t *self)
{
    return sl_in_progress_is_stopping(self) &&
           (self->quota.total.jobs == 0 ||
            (sl_now() > self->stop_by && sl_journal_health(self->journal).fault.code));
}
