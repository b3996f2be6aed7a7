/* What the journal forgets. A job goes only together with its plan, so one that has none is never dropped. */
#ifndef SL_DAEMON_JOURNAL_RECORDS_RETENTION_H
#define SL_DAEMON_JOURNAL_RECORDS_RETENTION_H

#include "daemon/journal/store.h"

typedef struct {
    int64_t acknowledged_before_ms; /* Unix time */
    int64_t max_bytes;
} sl_retention_t;

/* Drops a few records, and returns false if there were none to drop. */
bool sl_retention_step(const sl_retention_t *self, sl_store_t *store);

/* Less the sums for reports, and the file's free pages, which new records use first. */
int64_t sl_retention_bytes_used(sl_store_t *store);

#endif
