/* The rows of orders in the journal, and their progress. */
#ifndef SL_DAEMON_JOURNAL_RECORDS_ORDER_RECORDS_H
#define SL_DAEMON_JOURNAL_RECORDS_ORDER_RECORDS_H

#include "core/order/identity.h"
#include "core/order/offer.h"
#include "daemon/journal/records/plan_records.h"
#include "proto/job/plan_decoder.h"

/* Those of an order's latest list in their places, and then its latest former ones. Starts out zeroed. */
typedef struct {
    sl_identity_t *identities;
    sl_progress_t *progress;
    size_t count;
    msgpack_zone *zone; /* holds all that */
} sl_known_rows_t;

void sl_records_read_rows(sl_store_t *store, const char *cutlist, sl_known_rows_t *out);
void sl_known_rows_reset(sl_known_rows_t *self);

/* A new list is stored by the first of these, and then the second for each row. The row's number is 0 unless
 * it continues an earlier one. */
void sl_records_vacate_places(sl_store_t *store, const char *cutlist);
sl_progress_t sl_records_place_row(sl_store_t *store, const char *cutlist, size_t place, int64_t row,
                                   const sl_identity_t *identity);

/* An ack of an older plan then changes nothing. */
void sl_records_restart_order(sl_store_t *store, const char *cutlist);

typedef struct {
    char cutlist[SL_MAX_NAME + 1];
    sl_progress_t progress;
} sl_progress_change_t;

/* Starts out zeroed. Its owner frees the items. */
typedef struct {
    sl_progress_change_t *items;
    size_t count, capacity;
} sl_progress_list_t;

void sl_records_reserve(sl_store_t *store, const sl_plan_record_t *plan, const sl_share_t *share);

/* Each of the rest adds the progress that it changed. This one confirms or returns what a plan has reserved.
 */
void sl_records_end_reservation(sl_store_t *store, const char *station, int64_t seq, bool is_cut,
                                sl_progress_list_t *changed);

/* Makes one piece of a job's plan count as cut no longer. Returns whether an active list has its row. */
bool sl_records_return_piece(sl_store_t *store, int64_t job, const sl_mark_t *piece,
                             sl_progress_list_t *changed);

typedef struct {
    const char *cutlist;
    int64_t row;
    const sl_order_row_t *listed;
    int64_t count;          /* below 0 to take remakes back */
    const char *request_id; /* or NULL */
} sl_remake_t;

typedef enum { SL_REMAKE_IS_NEW, SL_REMAKE_IS_RETRY, SL_REMAKE_CLASHES } sl_remake_outcome_t;

sl_remake_outcome_t sl_records_judge_remake(sl_store_t *store, const sl_remake_t *remake);
int64_t sl_records_unplanned_remakes(sl_store_t *store, const sl_remake_t *remake); /* in pieces */
void sl_records_remake(sl_store_t *store, const sl_remake_t *remake, sl_progress_list_t *changed);

#endif
