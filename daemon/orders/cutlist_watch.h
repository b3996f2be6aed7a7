/* The cut-list folder. A thread of its own watches it and parses each file once that is whole, so that no
 * file holds up the line. */
#ifndef SL_DAEMON_ORDERS_CUTLIST_WATCH_H
#define SL_DAEMON_ORDERS_CUTLIST_WATCH_H

#include "daemon/orders/cutlist_file.h"

typedef struct sl_folder sl_folder_t;

/* Returns 0 and a watcher that already has news of every file there, or a negative errno. A folder that
 * cannot be read is no failure, but news. */
int sl_folder_new(const char *path, sl_folder_t **out);
void sl_folder_destroy(sl_folder_t **self);

/* The oldest news, which the caller now owns, or NULL. */
sl_news_t *sl_folder_collect(sl_folder_t *self);

#endif
