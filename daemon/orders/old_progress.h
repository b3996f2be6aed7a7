/* Progress from a journal that kept no materials or thicknesses. Each row takes over what it had there, and
 * so gives that progress its stock for good. */
#ifndef SL_DAEMON_ORDERS_OLD_PROGRESS_H
#define SL_DAEMON_ORDERS_OLD_PROGRESS_H

#include "daemon/journal/store.h"
#include "daemon/orders/cutlist_file.h"

/* Takes a change that has read a file. Returns whether the journal had such progress for its list. */
bool sl_adopt_old_progress(sl_store_t *store, const sl_cutlist_change_t *change);

#endif
