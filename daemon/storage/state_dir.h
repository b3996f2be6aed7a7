/* The folder that holds the journal: made on the first start, and used by one daemon at a time. */
#ifndef SL_DAEMON_STORAGE_STATE_DIR_H
#define SL_DAEMON_STORAGE_STATE_DIR_H

#include <errno.h>
#include <limits.h>

#include "daemon/journal/integrity.h"

/* The journal is damaged, newer or in use: starting again will not help. */
#define SL_JOURNAL_REFUSED (-EUCLEAN)

typedef struct {
    int lock_fd;
    char file[PATH_MAX + 32]; /* empty for a temporary journal */
    sl_store_t *store;
    sl_integrity_t *integrity; /* or NULL */
} sl_state_dir_t;

/* Locks the folder, and checks, creates or upgrades its journal. With no path the journal is temporary.
 * Returns 0, or a negative errno after logging the cause. Close it either way. */
int sl_state_dir_open(sl_state_dir_t *self, const char *path);
void sl_state_dir_close(sl_state_dir_t *self);

/* A check that takes over a few seconds goes on while the daemon serves. Returns 0, or a negative errno after
 * logging that it has failed. To be called every second or so. */
int sl_state_dir_tend(sl_state_dir_t *self);

#endif
