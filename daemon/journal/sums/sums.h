/* The sums that reports are made from: for each saw, material and order, by the quarter of an hour and by the
 * second. They change in the transaction of the plan, ack or remake that they count. */
#ifndef SL_DAEMON_JOURNAL_SUMS_SUMS_H
#define SL_DAEMON_JOURNAL_SUMS_SUMS_H

#include "daemon/journal/store.h"
#include "daemon/journal/sums/tally.h"

enum {
    SL_QUARTER_HOUR_S = 15 * 60, /* every time zone is a whole number of these from UTC */
    SL_SECONDS_KEPT_S = 24 * 60 * 60,
};

typedef struct {
    const char *station;
    int64_t seq;
    int64_t planned_ms;
    double elapsed_ms, time_limit_ms;
    sl_bytes_t tally;
} sl_summed_plan_t;

void sl_sums_add_plan(sl_store_t *store, const sl_summed_plan_t *plan);

/* Only a plan's first result counts, even if retention has dropped the plan itself. */
void sl_sums_add_result(sl_store_t *store, const char *station, int64_t seq, bool is_cut);

void sl_sums_add_remake(sl_store_t *store, int64_t asked_ms, const char *cutlist, const sl_stock_t *stock,
                        int64_t count);

/* Turns a piece that was made into a rejected one, and its wood into waste. The cut list may be NULL. */
void sl_sums_add_spoilt(sl_store_t *store, int64_t planned_ms, const char *station, const char *cutlist,
                        const sl_stock_t *stock, sl_area_t area);

/* These drop a few rows, and return false if there were none to drop. The first drops old sums by the second.
 * The other drops the tallies of dropped plans, but spares about so many of the latest for a late ack. */
bool sl_sums_drop_old_seconds(sl_store_t *store);
bool sl_sums_drop_old_tallies(sl_store_t *store, int64_t spared);

/* The part of the journal that the sums take. */
int64_t sl_sums_pages(sl_store_t *store);

#endif
