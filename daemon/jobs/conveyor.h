/* The boards of one saw that have no plan yet, in the order in which they were accepted. Workers finish them
 * in any order, but a saw cuts the next board to the next plan, so plans leave only from the front. Only the
 * socket thread touches a conveyor. */
#ifndef SL_DAEMON_JOBS_CONVEYOR_H
#define SL_DAEMON_JOBS_CONVEYOR_H

#include <stdbool.h>

struct sl_pool;
struct sl_task;

/* Starts out zeroed. */
typedef struct {
    struct sl_task *first, *last;
    struct sl_task *first_held; /* it and all behind it have a time limit of 0, and wait for the searches */
    int searches;               /* boards in the pool that have a time limit above 0 */
} sl_conveyor_t;

/* Takes the task and has it solved. A board with a time limit of 0 would end the searches ahead of it at
 * once, so it is held back until they are over, unless it is urgent. */
void sl_conveyor_add(sl_conveyor_t *self, struct sl_task **task, bool is_urgent, struct sl_pool *pool);

/* Takes back one of its tasks that the pool has solved. */
void sl_conveyor_return(sl_conveyor_t *self, struct sl_task **task, struct sl_pool *pool);

/* The first task if it is solved, which the caller now owns, or NULL. */
struct sl_task *sl_conveyor_take(sl_conveyor_t *self);

/* Destroys the tasks that the pool does not have. */
void sl_conveyor_clear(sl_conveyor_t *self);

#endif
