/* The cut-list folder. A thread of its own watches it and loads each file once that is whole. */
#ifndef SL_DAEMON_ORDERS_CUTLIST_WATCH_H
#define SL_DAEMON_ORDERS_CUTLIST_WATCH_H

#include "daemon/orders/cutlist_file.h"

typedef struct sl_cutlist_watch sl_cutlist_watch_t;

/* Returns 0 and a watcher that already has a change for every file there, or a negative errno. A folder that
 * cannot be read is no failure, but is reported as a change. */
int sl_cutlist_watch_new(const char *path, sl_cutlist_watch_t **out);
void sl_cutlist_watch_destroy(sl_cutlist_watch_t **self);

/* The oldest change, which the caller now owns, or NULL. */
sl_cutlist_change_t *sl_cutlist_watch_collect(sl_cutlist_watch_t *self);

/* For a thread that changes the folder itself. No scan runs between the two calls. What earlier scans found
 * of the list that it has changed is dropped; the name is NULL if there is none. */
void sl_cutlist_watch_hold(sl_cutlist_watch_t *self);
void sl_cutlist_watch_release(sl_cutlist_watch_t *self, const char *name);

#endif
