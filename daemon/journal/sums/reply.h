/* The reply to `report`. */
#ifndef SL_DAEMON_JOURNAL_SUMS_REPLY_H
#define SL_DAEMON_JOURNAL_SUMS_REPLY_H

#include "daemon/journal/sums/query.h"

/* The values of `by`, in the order of sl_grouping_t and ending with NULL. */
extern const char *const sl_grouping_names[];

/* Adds the members to the outermost map. */
void sl_query_write_reply(const sl_query_t *query, sl_writer_t *out);

#endif
