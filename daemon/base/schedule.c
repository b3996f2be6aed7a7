#include "daemon/base/schedule.h"

#include <stddef.h>

#include "core/base/geometry.h"

/* Waiting boards that set a turn's length one by one. The last stands in for the rest of a longer queue. */
#define HORIZON 128

void sl_schedule_init(sl_schedule_t *self, int workers)
{
    *self = (sl_schedule_t){.workers = workers};
    TAILQ_INIT(&self->waiting.slots);
    TAILQ_INIT(&self->running.slots);
}

int64_t sl_schedule_due(int64_t arrival, int64_t time_limit, int64_t margin)
{
    return arrival + time_limit - SL_MIN(margin, time_limit / 4);
}

int64_t sl_schedule_commit_margin(int64_t *backdated_to, int64_t arrival, int64_t commit_time)
{
    *backdated_to = SL_MAX(*backdated_to, arrival - commit_time);
    return SL_MAX(arrival - *backdated_to, 0);
}

/* From the back, where a new board nearly always belongs. Equals keep their order of arrival. */
static void insert(sl_slot_list_t *list, sl_slot_t *slot)
{
    sl_slot_t *before = TAILQ_LAST(&list->slots, sl_slots);
    while (before && before->due > slot->due)
        before = TAILQ_PREV(before, sl_slots, link);
    if (before)
        TAILQ_INSERT_AFTER(&list->slots, before, slot, link);
    else
        TAILQ_INSERT_HEAD(&list->slots, slot, link);
    list->count++;
}

static void take_out(sl_slot_list_t *list, sl_slot_t *slot)
{
    TAILQ_REMOVE(&list->slots, slot, link);
    list->count--;
}

/* The workers take the queue in rounds. A running board may have the longest turn which, if every round had
 * the same, would still see each waiting board through by its due time. */
static int64_t end_of_turn(const sl_schedule_t *self, const sl_slot_t *running)
{
    int64_t turn = running->due - running->started;
    const sl_slot_t *waiting = TAILQ_FIRST(&self->waiting.slots);
    for (int place = 0; waiting; place++, waiting = TAILQ_NEXT(waiting, link)) {
        if (place == HORIZON) {
            place = self->waiting.count - 1;
            waiting = TAILQ_LAST(&self->waiting.slots, sl_slots);
        }
        const int rounds = (self->running.count + place) / self->workers + 1;
        if (rounds > 1)
            turn = SL_MIN(turn, (waiting->due - running->started) / rounds);
    }
    return running->started + turn;
}

/* The same for the boards of one serial group, which go one to a round. */
static int64_t end_of_turn_in_group(const sl_schedule_t *self, const sl_slot_t *running)
{
    int64_t turn = running->due - running->started;
    const int boards = running->group ? running->group->boards - running->group->running + 1 : 1;
    const sl_slot_t *waiting = TAILQ_FIRST(&self->waiting.slots);
    for (int rounds = 1; rounds < boards; waiting = TAILQ_NEXT(waiting, link)) {
        if (rounds == HORIZON) {
            const sl_slot_t *last = TAILQ_LAST(&self->waiting.slots, sl_slots);
            return running->started + SL_MIN(turn, (last->due - running->started) / boards);
        }
        if (waiting->group == running->group) {
            rounds++;
            turn = SL_MIN(turn, (waiting->due - running->started) / rounds);
        }
    }
    return running->started + turn;
}

/* Only as many running boards are cut short as there are boards without a worker, and those that would end
 * soonest anyway. The workers that no board needs are lent out evenly. */
static void share_out(sl_schedule_t *self)
{
    const int boards = self->running.count + self->waiting.count - self->held_back;
    int rank = 0;
    sl_slot_t *slot;
    TAILQ_FOREACH (slot, &self->running.slots, link) {
        const int64_t for_workers = rank < boards - self->workers ? end_of_turn(self, slot) : slot->due;
        const int64_t for_group = end_of_turn_in_group(self, slot);
        const int64_t deadline = SL_MIN(for_workers, for_group);
        const int threads = SL_MAX(1, self->workers / boards + (rank < self->workers % boards));
        if (deadline < slot->limits.deadline)
            slot->limits.deadline = deadline;
        if (threads < slot->limits.threads)
            slot->limits.threads = threads;
        rank++;
    }
}

static void bring_forward(sl_slot_list_t *list, const sl_slot_t *newcomer)
{
    sl_slot_t *first_later = NULL;
    for (sl_slot_t *slot = TAILQ_LAST(&list->slots, sl_slots); slot && slot->due > newcomer->due;
         slot = TAILQ_PREV(slot, sl_slots, link))
        first_later = slot;
    for (sl_slot_t *slot = first_later, *next; slot; slot = next) {
        next = TAILQ_NEXT(slot, link);
        if (slot->saw != newcomer->saw)
            continue;
        slot->due = newcomer->due;
        if (slot == first_later) {
            first_later = next;
        } else {
            TAILQ_REMOVE(&list->slots, slot, link);
            TAILQ_INSERT_BEFORE(first_later, slot, link);
        }
    }
}

void sl_schedule_add(sl_schedule_t *self, sl_slot_t *slot)
{
    if (slot->saw) {
        bring_forward(&self->running, slot);
        bring_forward(&self->waiting, slot);
    }
    insert(&self->waiting, slot);
    if (slot->group && slot->group->merged_into)
        slot->group = slot->group->merged_into;
    if (slot->group && slot->group->boards++ > 0)
        self->held_back++;
    share_out(self);
}

static void regroup(sl_slot_list_t *list, const sl_serial_group_t *group, sl_serial_group_t *into)
{
    sl_slot_t *slot;
    TAILQ_FOREACH (slot, &list->slots, link)
        if (slot->group == group)
            slot->group = into;
}

void sl_schedule_merge(sl_schedule_t *self, sl_serial_group_t *group, sl_serial_group_t *into)
{
    regroup(&self->waiting, group, into);
    regroup(&self->running, group, into);
    self->held_back += group->boards > 0 && into->boards > 0;
    into->boards += group->boards;
    into->running += group->running;
    *group = (sl_serial_group_t){.merged_into = into};
}

sl_slot_t *sl_schedule_start(sl_schedule_t *self, int64_t now)
{
    sl_slot_t *slot = TAILQ_FIRST(&self->waiting.slots);
    while (slot && slot->group && slot->group->running > 0)
        slot = TAILQ_NEXT(slot, link);
    if (!slot)
        return NULL;
    if (slot->group)
        slot->group->running++;
    take_out(&self->waiting, slot);
    slot->started = self->last_start = now;
    slot->limits.deadline = slot->due;
    slot->limits.threads = self->workers;
    insert(&self->running, slot);
    share_out(self);
    return slot;
}

void sl_schedule_finish(sl_schedule_t *self, sl_slot_t *slot)
{
    take_out(&self->running, slot);
    if (slot->group) {
        slot->group->running--;
        self->held_back -= --slot->group->boards > 0;
    }
}

int64_t sl_schedule_overdue_since(const sl_schedule_t *self)
{
    const sl_slot_t *slot = TAILQ_FIRST(&self->waiting.slots);
    int64_t since = slot ? SL_MAX(slot->due, self->last_start) : SL_NEVER;
    TAILQ_FOREACH (slot, &self->running.slots, link)
        since = SL_MIN(since, SL_MAX(slot->due, slot->started));
    return since;
}

static void cap_due(sl_slot_list_t *list, int64_t due)
{
    sl_slot_t *slot;
    TAILQ_FOREACH (slot, &list->slots, link)
        slot->due = SL_MIN(slot->due, due);
}

void sl_schedule_hurry(sl_schedule_t *self, int64_t due)
{
    cap_due(&self->waiting, due);
    cap_due(&self->running, due);
    share_out(self);
}
