/* Starts the sums of a journal whose format had none. */
#ifndef SL_DAEMON_JOURNAL_SUMS_PAST_H
#define SL_DAEMON_JOURNAL_SUMS_PAST_H

#include "daemon/journal/store.h"

#define SL_FIRST_FORMAT_WITH_SUMS 5

/* Counts the plans and remakes that the journal still holds, in the transaction of its migration. */
void sl_sums_count_past(sl_store_t *store);

#endif
