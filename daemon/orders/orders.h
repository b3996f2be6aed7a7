/* The line's orders. Only the socket thread changes them, and does so under the lock, which workers take to
 * make an offer and claim a plan's pieces. */
#ifndef SL_DAEMON_ORDERS_ORDERS_H
#define SL_DAEMON_ORDERS_ORDERS_H

#include <pthread.h>

#include "daemon/base/schedule.h"
#include "daemon/journal/records/cutlist_records.h"
#include "daemon/journal/records/order_records.h"
#include "daemon/orders/cutlist_file.h"

/* It stays for as long as it has a file, is active, or has users. */
typedef struct {
    sl_order_t order; /* first, so that a claim's order is this */
    char name[SL_MAX_NAME + 1];
    sl_cutlist_t *list;            /* the last good one, or NULL */
    bool is_active;                /* so new jobs may use it */
    bool has_file;                 /* good or bad */
    char fault[SL_MAX_FILE_FAULT]; /* why the active list is not that file, or empty */
    sl_order_record_t record;
    sl_serial_group_t group;
} sl_line_order_t;

typedef struct {
    sl_line_order_t **items; /* as they are served */
    size_t count, capacity;
    struct {
        sl_order_t **items; /* room for sl_orders_choose */
        size_t count, capacity;
    } chosen;
    struct {
        sl_cutlist_t **items; /* that offers may still borrow */
        size_t count, capacity;
    } replaced;
    int64_t version; /* counts the changes to them all */
    char folder_fault[SL_MAX_FILE_FAULT];
    pthread_mutex_t lock;
} sl_orders_t;

/* Reads the store directly, before the journal's thread has it. Without a folder no list is active. Returns 0
 * or a negative errno; the orders are to be closed either way. */
int sl_orders_open(sl_orders_t *self, sl_store_t *store, bool has_folder);
void sl_orders_close(sl_orders_t *self);

/* The order of that name, active or not, or NULL. The second makes one if memory allows. */
sl_line_order_t *sl_orders_find(const sl_orders_t *self, const char *name);
sl_line_order_t *sl_orders_enrol(sl_orders_t *self, const char *name);

/* The active order of that name. Returns 0, or a negative errno and the refusal. */
int sl_orders_require(const sl_orders_t *self, const char *name, sl_line_order_t **out,
                      sl_refusal_t *refusal);

/* Each of these brings the orders up to what the journal has. The first takes the list unless it returns
 * -ENOMEM. */
int sl_orders_set_list(sl_orders_t *self, sl_line_order_t *order, sl_cutlist_t **list,
                       const sl_progress_t *progress);
void sl_orders_set_record(sl_orders_t *self, sl_line_order_t *order, const sl_order_record_t *record);
void sl_orders_set_progress(sl_orders_t *self, const sl_progress_list_t *changes);
void sl_orders_restart(sl_orders_t *self, sl_line_order_t *order);

/* Frees the withdrawn orders and replaced lists that nothing points to. The journal keeps their progress. */
void sl_orders_free_unused(sl_orders_t *self);

#endif
