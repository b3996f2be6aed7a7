/* One cut list, and how much of it has been planned and cut. The socket thread changes it; workers take an
 * offer from it before a search and claim the plan's pieces after, which is what the lock is for. */
#ifndef SL_DAEMON_ORDERS_ORDER_H
#define SL_DAEMON_ORDERS_ORDER_H

#include <pthread.h>

#include "daemon/base/schedule.h"
#include "daemon/journal/records/cutlist_records.h"
#include "daemon/journal/records/order_records.h"
#include "daemon/orders/cutlist_file.h"
#include "proto/order/offer.h"

/* The progress of a piece. It outlives the piece's row in the list. Its figures are amounts. */
typedef struct sl_balance {
    sl_identity_t piece; /* never changes, like the order */
    struct sl_order *order;
    int64_t ordered;               /* SL_NO_LIMIT, or 0 if the list no longer has the piece */
    int64_t reserved, cut, remade; /* as the journal has them */
    int64_t claimed;               /* by plans on their way there */
    bool is_listed;
    bool is_stacked;
    bool has_returned; /* since the stacks were last checked */
    SLIST_ENTRY(sl_balance) link;
} sl_balance_t;

typedef struct sl_order {
    char name[SL_MAX_NAME + 1];
    bool is_active;                      /* so new jobs may use it */
    bool has_file;                       /* good or bad */
    char fault[SL_MAX_FILE_FAULT];       /* why the active list is not that file, or empty */
    bool has_progress;                   /* which has to be read from the journal first */
    int users;                           /* tasks and requests that point to it */
    sl_cutlist_change_t *waiting_change; /* until it has none, or NULL */
    sl_precedence_t precedence;
    sl_serial_group_t group;
    STAILQ_ENTRY(sl_order) link;

    pthread_mutex_t lock;  /* guards all that follows */
    sl_cutlist_t *list;    /* the last good one, or NULL */
    sl_balance_t **listed; /* one for each of its pieces */
    SLIST_HEAD(, sl_balance) balances;
    int64_t stack_returns; /* how often pieces of a stack have come back */
    void *index;           /* of the balances, for tsearch */
} sl_order_t;

static inline int64_t sl_balance_wanted(const sl_balance_t *self)
{
    return self->is_listed && self->ordered != SL_NO_LIMIT ? self->ordered + self->remade : self->ordered;
}

static inline int64_t sl_balance_taken(const sl_balance_t *self)
{
    return self->reserved + self->cut + self->claimed;
}

/* Borrows the list's texts. */
sl_identity_t sl_identity_of_row(const sl_cutlist_t *list, size_t row);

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

/* These read only what the socket thread alone writes, and so take no lock there. */

/* The amount that no stored plan holds, or SL_NO_LIMIT. */
int64_t sl_balance_left(const sl_balance_t *self);

/* Whether a board of that stock could yield anything for it. */
bool sl_order_wants_board(const sl_order_t *self, const sl_stock_t *stock);

/* Whether any of its rows has been reserved or cut. */
bool sl_order_has_begun(const sl_order_t *self);

/* Whether it has quantities, and all of them are reserved or cut. */
bool sl_order_is_complete(const sl_order_t *self);

#endif
