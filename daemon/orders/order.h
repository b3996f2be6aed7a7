/* One cut list, and how much of it has been planned and cut. The socket thread changes it; workers take an
 * offer from it before a search and claim the plan's pieces after, which is what the lock is for. */
#ifndef SL_DAEMON_ORDERS_ORDER_H
#define SL_DAEMON_ORDERS_ORDER_H

#include <pthread.h>

#include "daemon/base/schedule.h"
#include "daemon/journal/records/order_records.h"
#include "daemon/orders/cutlist_file.h"
#include "proto/cutlist/offer.h"
#include "proto/job/pieces.h"

/* The progress of a piece, which is known by its key and size. It outlives the piece's row in the list.
 * Its figures are amounts. */
typedef struct sl_balance {
    const char *key;
    sl_length_t size[2];   /* as in sl_progress_t */
    int64_t ordered;       /* SL_NO_LIMIT, or 0 if the list no longer has the piece */
    int64_t reserved, cut; /* as the journal has them */
    int64_t claimed;       /* by plans on their way there */
    bool is_stacked;
    bool has_returned; /* since the stacks were last checked */
    SLIST_ENTRY(sl_balance) link;
} sl_balance_t;

typedef struct {
    sl_balance_t *balance;
    int64_t count; /* an amount */
    bool is_limited;
} sl_share_t;

/* The pieces of one plan: a share for each that its board was offered. Starts out zeroed. */
typedef struct {
    sl_share_t *items;
    size_t count;
    int64_t stack_returns; /* the order's, at the offer */
} sl_claim_t;

typedef struct sl_order {
    char name[SL_MAX_NAME + 1];
    bool is_active;                /* so new jobs may use it */
    bool has_file;                 /* good or bad */
    char fault[SL_MAX_FILE_FAULT]; /* why the active list is not that file, or empty */
    bool has_progress;             /* which has to be read from the journal first */
    int users;                     /* tasks and requests that point to it */
    sl_serial_group_t group;
    STAILQ_ENTRY(sl_order) link;

    pthread_mutex_t lock;  /* guards all that follows */
    sl_cutlist_t *list;    /* the last good one, or NULL */
    sl_balance_t **listed; /* one for each of its pieces */
    SLIST_HEAD(, sl_balance) balances;
    int64_t stack_returns; /* how often pieces of a stack have come back */
    void *index;           /* of the balances, for tsearch */
} sl_order_t;

/* NULL if memory is short. */
sl_order_t *sl_order_new(const char *name);
void sl_order_destroy(sl_order_t **self);

/* Takes the list. Returns 0, or -ENOMEM with the old list in place. */
int sl_order_set_list(sl_order_t *self, sl_cutlist_t **list);

/* Returns 0 or -ENOMEM. */
int sl_order_set_progress(sl_order_t *self, const sl_progress_t *progress);
void sl_order_forget_progress(sl_order_t *self);

/* Logs each stack in which pieces that have just come back were overtaken by later ones. */
void sl_order_check_stacks(sl_order_t *self);

/* Gives the ticket the pieces that are left now, and starts the claim afresh. Returns 0 or -ENOMEM. */
int sl_order_supply(sl_order_t *self, sl_order_policy_t policy, sl_ticket_t *ticket, sl_claim_t *claim);

/* Sets the plan's pieces aside. Returns false, with the claim empty, if they are no longer left, or
 * may no longer be the next of their stacks. */
bool sl_order_claim(sl_order_t *self, const sl_job_t *job, const sl_plan_t *plan, sl_claim_t *claim);

/* Empties the claim. Its pieces are reserved if the plan is stored, and otherwise left again. */
void sl_order_end_claim(sl_order_t *self, sl_claim_t *claim, bool is_stored);

/* Whether a board could yield anything for it. */
bool sl_order_wants_boards(const sl_order_t *self);

/* Writes one map. */
void sl_order_write_status(const sl_order_t *self, sl_order_policy_t policy, sl_writer_t *out);

#endif
