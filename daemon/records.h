/* Jobs and plans in the journal. What these return holds only once the store has settled without a fault. */
#ifndef SL_DAEMON_RECORDS_H
#define SL_DAEMON_RECORDS_H

#include "daemon/digest.h"
#include "daemon/store.h"
#include "proto/writer.h"

typedef struct {
    int64_t number;
    const char *id;
    sl_digest_t digest;
    const char *station;
    const char *cutlist; /* that supplies its pieces, or NULL */
    sl_bytes_t saw;
    sl_bytes_t body;
    int64_t restarts; /* that have found it without a plan */
} sl_job_record_t;

typedef enum { SL_ID_IS_NEW, SL_ID_IS_RETRIED, SL_ID_CLASHES } sl_id_use_t;

sl_id_use_t sl_records_find_job(sl_store_t *store, const char *id, const sl_digest_t *digest);

/* Returns the job's number. */
int64_t sl_records_add_job(sl_store_t *store, const sl_job_record_t *job);

void sl_records_count_restart(sl_store_t *store);
void sl_records_set_restarts(sl_store_t *store, int64_t job, int64_t restarts);

/* In order of arrival, and without digests. The record is valid during the call. */
void sl_records_each_unplanned(sl_store_t *store, void (*visit)(void *context, const sl_job_record_t *job),
                               void *context);

void sl_records_set_paused(sl_store_t *store, const char *station, bool paused);

int64_t sl_records_last_seq(sl_store_t *store, const char *station);
int64_t sl_records_last_acknowledged(sl_store_t *store, const char *station);
int64_t sl_records_next_seq(sl_store_t *store, const char *station); /* after that one, or 0 */
void sl_records_add_plan(sl_store_t *store, int64_t job, const char *station, int64_t seq, sl_bytes_t plan);

typedef struct {
    const char *station;
    int64_t after;
    int64_t limit;
    size_t max_bytes; /* which only the first plan may pass */
} sl_plan_range_t;

/* Writes the plans one after another, and returns their count. */
size_t sl_records_read_plans(sl_store_t *store, const sl_plan_range_t *range, sl_writer_t *out);

/* Adds the members `plan`, `pending` and `result`. */
void sl_records_write_fate(sl_store_t *store, const char *id, sl_writer_t *out);

typedef enum { SL_ACK_IS_NEW, SL_ACK_IS_MOOT, SL_ACK_CONTRADICTS, SL_ACK_IS_AHEAD } sl_ack_outcome_t;

/* An acknowledgement is moot if it repeats one, or if retention has dropped the plan. */
sl_ack_outcome_t sl_records_acknowledge(sl_store_t *store, const char *station, int64_t seq,
                                        const char *result);

#endif
