/* The daemon's own changes to the cut-list folder. They wait for the disk, and delete nothing: the files that
 * make way are moved to archive/NAME/TIME/. */
#ifndef SL_DAEMON_ORDERS_CUTLIST_FOLDER_H
#define SL_DAEMON_ORDERS_CUTLIST_FOLDER_H

#include "daemon/orders/cutlist_file.h"

/* Each returns 1 once the change is on disk, 0 if it had been made before, or a negative errno and the
 * refusal. The name has no slash, and does not start with a dot. A list may be active with no file. */
int sl_cutlist_folder_put(const char *path, const sl_cutlist_change_t *list, const char *suffix,
                          bool is_active, bool may_replace, sl_refusal_t *refusal);
int sl_cutlist_folder_withdraw(const char *path, const char *name, bool is_active, sl_refusal_t *refusal);

#endif
