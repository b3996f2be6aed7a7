/* Pieces that were spoilt on a board that was cut. Each leaves its order's progress and the sums once. */
#ifndef SL_DAEMON_JOURNAL_RECORDS_SPOILT_RECORDS_H
#define SL_DAEMON_JOURNAL_RECORDS_SPOILT_RECORDS_H

#include "daemon/journal/records/order_records.h"

/* A stored plan, opened. Its nodes point into it, so it must not be copied. */
typedef struct {
    int64_t job; /* or 0 if the journal has no such plan */
    int64_t planned_ms;
    const char *cutlist; /* the one that its job had, or NULL */
    sl_decoded_plan_t plan;

    sl_writer_t body;
    sl_refusal_t refusal;
    sl_node_t root;
} sl_stored_plan_t;

/* It starts out zeroed, and is to be closed even if it is not found. */
void sl_stored_plan_open(sl_stored_plan_t *self, sl_store_t *store, const char *station, int64_t seq);
void sl_stored_plan_close(sl_stored_plan_t *self);

/* Starts out zeroed. */
typedef struct {
    int64_t are_new;
    int64_t made_again; /* new or not */
} sl_spoilt_counts_t;

/* The plan must have that placement, and have been cut. Adds the progress that this changed. */
void sl_records_spoil(sl_store_t *store, const sl_stored_plan_t *stored, int64_t placement,
                      sl_spoilt_counts_t *counts, sl_progress_list_t *changed);

/* Adds the member `spoilt` to the outermost map, if the job's plan has any such piece. */
void sl_records_write_spoilt(sl_store_t *store, int64_t job, sl_writer_t *out);

#endif
