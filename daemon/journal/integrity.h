/* Checks a whole journal for damage, on a thread and a connection of its own. That takes as long as the disk
 * needs to read the file, so the daemon need not wait for the end. */
#ifndef SL_DAEMON_JOURNAL_INTEGRITY_H
#define SL_DAEMON_JOURNAL_INTEGRITY_H

#include "daemon/journal/store.h"

typedef struct sl_integrity sl_integrity_t;

/* Returns 0 and a running check that the caller owns, or a negative errno. */
int sl_integrity_new(const char *file, sl_integrity_t **out);

/* Waits until the check has ended or the deadline has passed. Returns its fault, if it has found one. */
sl_fault_t sl_integrity_wait(sl_integrity_t *self, int64_t deadline);

/* Ends the check and closes its connection, which should not be the journal's last. */
void sl_integrity_stop(sl_integrity_t *self);

/* Only after the journal's connections have closed: closing any descriptor of a file drops their locks. */
void sl_integrity_destroy(sl_integrity_t **self);

#endif
