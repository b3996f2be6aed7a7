/* Plans in the journal. A plan from a cut list repeats the whole list, which changes little from one board
 * to the next. So its `pieces` are stored apart, as their difference from those of an earlier plan. */
#ifndef SL_DAEMON_JOURNAL_RECORDS_PLAN_RECORDS_H
#define SL_DAEMON_JOURNAL_RECORDS_PLAN_RECORDS_H

#include "daemon/journal/store.h"
#include "proto/codec/writer.h"

typedef struct {
    int64_t job;
    const char *station;
    int64_t seq;
    int64_t planned_ms;
    const char *family; /* the same for plans whose pieces are alike, or NULL if it lists none */
    sl_bytes_t body;
} sl_plan_record_t;

void sl_records_add_plan(sl_store_t *store, const sl_plan_record_t *plan);

/* Writes a job's plan as it was published. Returns false, with nothing written, if it has none. */
bool sl_records_read_plan(sl_store_t *store, int64_t job, sl_writer_t *out);

typedef struct {
    const char *station;
    int64_t after;
    int64_t limit;
    size_t max_bytes; /* which only the first plan may pass */
} sl_plan_range_t;

/* Writes the plans one after another to an empty writer, and returns their count. */
size_t sl_records_read_plans(sl_store_t *store, const sl_plan_range_t *range, sl_writer_t *out);

/* Jobs, by their numbers, whose plans were not rejected. */
typedef struct {
    int64_t count, first, last;
} sl_job_span_t;

/* The latest of them, or all if `most` is 0. */
sl_job_span_t sl_records_span_not_rejected(sl_store_t *store, int64_t most);

/* The first such job from `first` to `last`, or 0. */
int64_t sl_records_next_not_rejected(sl_store_t *store, int64_t first, int64_t last);

#endif
