/* The line's cut lists, as the folder and the journal have them. Only the socket thread touches the set. An
 * order stays in it for as long as it has a file, is active, or has users. */
#ifndef SL_DAEMON_ORDERS_ORDERS_H
#define SL_DAEMON_ORDERS_ORDERS_H

#include "daemon/orders/cutlist_watch.h"
#include "daemon/orders/order.h"
#include "daemon/storage/journal_thread.h"

typedef struct {
    STAILQ_HEAD(, sl_order) all; /* as they are served */
    const char *path;            /* of the folder, or NULL */
    sl_cutlist_watch_t *watch;   /* likewise */
    char folder_fault[SL_MAX_FILE_FAULT];
    sl_cutlist_change_queue_t unsaved;
} sl_orders_t;

/* Borrows the path, and reads the store directly, before the journal's thread has it. Returns 0 or a negative
 * errno; the set is to be closed either way. */
int sl_orders_open(sl_orders_t *self, const char *path, sl_store_t *store);
void sl_orders_close(sl_orders_t *self);

/* Activates what has changed in the folder, and journals it ahead of any job that will use it. */
void sl_orders_apply_changes(sl_orders_t *self, sl_journal_t *journal);

/* Frees the withdrawn orders that nothing points to. The journal keeps their progress. */
void sl_orders_free_unused(sl_orders_t *self);

/* Withdraws the lists whose files have been missing since the start. */
void sl_orders_withdraw_missing(sl_orders_t *self);

/* The order of that name, active or not, or NULL. */
sl_order_t *sl_orders_find(const sl_orders_t *self, const char *name);

/* The active order of that name. Returns 0, or a negative errno and the refusal. */
int sl_orders_require(const sl_orders_t *self, const char *name, sl_order_t **out, sl_refusal_t *refusal);

/* Moves the order to its new place. */
void sl_orders_set_precedence(sl_orders_t *self, sl_order_t *order, sl_precedence_t precedence);

/* Takes the rows, as the journal now has them. Returns 0 or -ENOMEM. */
int sl_orders_take_progress(sl_orders_t *self, sl_progress_list_t *rows);

#endif
