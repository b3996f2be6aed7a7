/* The daemon's own changes to the cut-list folder. They wait for the disk, and delete nothing: the files that
 * make way are moved to archive/NAME/TIME/. */
#ifndef SL_DAEMON_ORDERS_CUTLIST_FOLDER_H
#define SL_DAEMON_ORDERS_CUTLIST_FOLDER_H

#include <stdbool.h>

#include "proto/codec/refusal.h"
#include "proto/codec/wire.h"

typedef struct {
    const char *name; /* has no slash, and does not start with a dot */
    const char *suffix;
    sl_bytes_t content;
    sl_bytes_t side_file; /* empty for none */
    bool is_missing;      /* a list of that name is active, though it has no file */
    bool may_replace;
} sl_new_cutlist_t;

/* Each returns 1 once the change is on disk, 0 if it had been made before, or a negative errno and the
 * refusal. */
int sl_cutlist_folder_put(const char *path, const sl_new_cutlist_t *list, sl_refusal_t *refusal);

/* A missing list is one that is active, though it has no file. */
int sl_cutlist_folder_withdraw(const char *path, const char *name, bool is_missing, sl_refusal_t *refusal);

#endif
