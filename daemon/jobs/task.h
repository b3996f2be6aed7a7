/* One job on its way through the daemon. One thread owns it at a time. */
#ifndef SL_DAEMON_JOBS_TASK_H
#define SL_DAEMON_JOBS_TASK_H

#include "core/order/claim.h"
#include "daemon/jobs/stations.h"
#include "daemon/storage/journal_thread.h"
#include "proto/job/ticket.h"

typedef struct sl_task {
    sl_slot_t slot; /* first, so that a slot from the schedule is its task */
    sl_ticket_t *ticket;
    sl_station_t *station;
    sl_claim_t claim; /* on the orders that supply its pieces */
    int64_t arrival;
    int source; /* and the bytes of its message, as charged to the quota */
    int64_t bytes;
    int64_t number;      /* of its job in the journal */
    bool has_search;     /* its time limit is above 0 */
    const char *give_up; /* why it gets an empty plan, or NULL */

    /* These two belong to its conveyor, whichever thread has the rest. */
    enum { SL_TASK_HELD, SL_TASK_IN_POOL, SL_TASK_SOLVED } step;
    struct sl_task *behind;

    /* Set by sl_task_solve. */
    int error; /* which only a lack of memory can cause */
    bool was_short_of_memory;
    sl_status_t status;
    const char *check_failure;
    sl_writer_t plan;  /* lacks only what is added as it is stored */
    sl_writer_t tally; /* for reports */

    /* Set as the plan is stored. */
    sl_entry_t entry;
    void *context; /* of whoever submits that entry */
    int64_t seq;
    sl_writer_t numbered_plan;

    STAILQ_ENTRY(sl_task) link;
} sl_task_t;

/* Takes the ticket. Returns 0 and a task that the caller owns, or -ENOMEM. */
int sl_task_new(sl_ticket_t **ticket, int64_t arrival, int64_t margin, sl_task_t **out);
void sl_task_destroy(sl_task_t **self);

/* Searches within the slot's limits and encodes the plan, which keeps that work off the socket thread. */
void sl_task_solve(sl_task_t *self, sl_table_cache_t *cache);

/* Makes the fallback and throws it away, only to see that the process survives. */
void sl_task_trial_run(sl_task_t *self);

#endif
