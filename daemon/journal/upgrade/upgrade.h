/* The one step that knows of older formats. All of it is one transaction, which the caller settles. */
#ifndef SL_DAEMON_JOURNAL_UPGRADE_UPGRADE_H
#define SL_DAEMON_JOURNAL_UPGRADE_UPGRADE_H

#include "daemon/journal/records/order_records.h"

/* From a version below SL_FORMAT_VERSION, or 0 for an empty database. */
void sl_upgrade(sl_store_t *store, int64_t version);

/* Starts the sums for reports, from the plans and remakes that the journal still holds. */
void sl_upgrade_sums(sl_store_t *store);

/* Gives each row of each list an identity, with the progress that was kept under its name and size. */
void sl_upgrade_rows(sl_store_t *store);

/* Journals that kept no materials leave rows that only their list's file can tell apart. Sets the matches of
 * those that it finds, as sl_match_rows does. */
void sl_upgrade_match(const sl_rows_t *rows, const sl_known_rows_t *known, size_t *matches);

#endif
