/* Progress from a journal that kept no materials or thicknesses. Each row takes over what it had there, and
 * so gives that progress its stock for good. */
#ifndef SL_DAEMON_ORDERS_OLD_PROGRESS_H
#define SL_DAEMON_ORDERS_OLD_PROGRESS_H

#include "daemon/journal/store.h"
#include "proto/cutlist/cutlist.h"

/* Each returns whether the journal had such progress for the list. */
bool sl_adopt_old_progress(sl_store_t *store, const char *name, const sl_cutlist_t *list);
bool sl_adopt_old_progress_of_snapshot(sl_store_t *store, const char *name, sl_bytes_t snapshot);

#endif
