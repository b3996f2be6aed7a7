/* Which board is solved next, until when, and on how many threads. This is policy alone: it takes no lock and
 * reads no clock, so the caller passes the time. */
#ifndef SL_DAEMON_BASE_SCHEDULE_H
#define SL_DAEMON_BASE_SCHEDULE_H

#include <stdbool.h>
#include <sys/queue.h>

#include "core/base/limits.h"

/* Boards that are solved one at a time, since each needs to know what the last has left of their order.
 * Starts out zeroed, and belongs to the schedule. */
typedef struct sl_serial_group {
    int boards;                          /* waiting or running */
    int running;                         /* over 1 only after a merger */
    struct sl_serial_group *merged_into; /* which takes its boards from then on, or NULL */
} sl_serial_group_t;

/* A board's place in the schedule. Its owner sets the first three; the schedule sets the rest. */
typedef struct sl_slot {
    int64_t due;              /* when its search must be over */
    sl_serial_group_t *group; /* or NULL */
    const void *saw;          /* the same for boards whose plans leave in order, or NULL */
    int64_t started;
    sl_limits_t limits; /* for the solve, and only ever lowered while it runs */
    TAILQ_ENTRY(sl_slot) link;
} sl_slot_t;

typedef struct {
    TAILQ_HEAD(sl_slots, sl_slot) slots; /* earliest due first */
    int count;
} sl_slot_list_t;

typedef struct {
    int workers;
    int64_t last_start;
    int held_back; /* boards that have another ahead of them in their serial group */
    sl_slot_list_t waiting;
    sl_slot_list_t running;
} sl_schedule_t;

void sl_schedule_init(sl_schedule_t *self, int workers);

/* When the search of a job must end for its plan to be out within the time limit. */
int64_t sl_schedule_due(int64_t arrival, int64_t time_limit, int64_t margin);

/* The part of commit_time to add to a board's margin. It grows no faster than time passes, or a board would
 * be due before an earlier one of the same limit. `backdated_to` starts at 0, and is kept between boards. */
int64_t sl_schedule_commit_margin(int64_t *backdated_to, int64_t arrival, int64_t commit_time);

/* Queues a board, and takes back from the running ones the time and threads that it needs. Earlier boards
 * of its saw become due no later than it is, since its plan has to wait for theirs. */
void sl_schedule_add(sl_schedule_t *self, sl_slot_t *slot);

/* Makes the group's boards, present and future, those of another, which is never merged itself. */
void sl_schedule_merge(sl_schedule_t *self, sl_serial_group_t *group, sl_serial_group_t *into);

/* For a free worker: the most urgent board whose serial group is free, with its limits set, or NULL. */
sl_slot_t *sl_schedule_start(sl_schedule_t *self, int64_t now);

void sl_schedule_finish(sl_schedule_t *self, sl_slot_t *slot);

/* When a board should have been finished or started, and has not. In the future while all is well. */
int64_t sl_schedule_overdue_since(const sl_schedule_t *self);

/* Makes every board due by then, at the latest. */
void sl_schedule_hurry(sl_schedule_t *self, int64_t due);

static inline bool sl_schedule_is_idle(const sl_schedule_t *self)
{
    return self->waiting.count == 0 && self->running.count == 0;
}

#endif
