/* Cut lists and their progress in the journal. */
#ifndef SL_DAEMON_JOURNAL_RECORDS_ORDER_RECORDS_H
#define SL_DAEMON_JOURNAL_RECORDS_ORDER_RECORDS_H

#include "daemon/journal/store.h"
#include "proto/job/pieces.h"

/* The amounts of one piece of a cut list that are reserved and cut. The side that varies in a variable part
 * is negated in its size, so that a total and a count of pieces never share a row. */
typedef struct {
    char cutlist[SL_MAX_NAME + 1];
    char key[SL_MAX_NAME + 1];
    sl_length_t size[2];
    int64_t reserved, cut;
} sl_progress_t;

/* Starts out zeroed. Its owner frees the items. */
typedef struct {
    sl_progress_t *items;
    size_t count, capacity;
} sl_progress_list_t;

typedef struct {
    const char *name;
    bool is_active;
    sl_bytes_t snapshot;
    sl_bytes_t file; /* in its place, if journal format 2 stored the list */
} sl_cutlist_record_t;

void sl_records_keep_cutlist(sl_store_t *store, const char *name, sl_bytes_t snapshot);
void sl_records_withdraw_cutlist(sl_store_t *store, const char *name);

/* Those that are active, or needed by a job without a plan. The record is valid during the call. */
void sl_records_each_cutlist(sl_store_t *store, void (*visit)(void *context, const sl_cutlist_record_t *list),
                             void *context);

void sl_records_read_progress(sl_store_t *store, const char *cutlist, sl_progress_list_t *out);
void sl_records_forget_progress(sl_store_t *store, const char *cutlist);

/* What one plan takes of one piece. */
typedef struct {
    const char *key;
    sl_length_t size[2];
    int64_t count;   /* an amount */
    bool is_limited; /* the list gives the piece a quantity */
} sl_reservation_t;

void sl_records_reserve(sl_store_t *store, const char *station, int64_t seq, const char *cutlist,
                        const sl_reservation_t *piece);

/* Confirms or returns what the plan still has reserved, and gives the progress that this changed. */
void sl_records_end_reservation(sl_store_t *store, const char *station, int64_t seq, bool is_cut,
                                sl_progress_list_t *changed);

#endif
