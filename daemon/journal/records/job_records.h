/* Jobs in the journal. What these return holds only once the store has settled without a fault. */
#ifndef SL_DAEMON_JOURNAL_RECORDS_JOB_RECORDS_H
#define SL_DAEMON_JOURNAL_RECORDS_JOB_RECORDS_H

#include "daemon/journal/records/digest.h"
#include "daemon/journal/store.h"
#include "proto/codec/writer.h"

typedef struct {
    int64_t number;
    const char *id;
    sl_digest_t digest;
    const char *station;
    const char *cutlist;  /* that supplies its pieces, or NULL */
    const char *cutlists; /* or in its place the names of several, between slashes */
    int max_open;         /* of those */
    const char *material; /* of the board, or NULL */
    sl_length_t thickness;
    sl_bytes_t saw;
    sl_bytes_t body;
    int64_t restarts; /* that have found it without a plan */
    int64_t replaces; /* the job whose rejected board it plans again and whose id it takes over, or 0 */
} sl_job_record_t;

/* What a saw answered to a plan. */
typedef enum { SL_RESULT_CUT, SL_RESULT_REJECTED, SL_RESULT_NONE } sl_result_t;

/* Their names. That of SL_RESULT_NONE is NULL. */
extern const char *const sl_result_names[];

/* What has become of the job that has an id. */
typedef struct {
    int64_t number; /* or 0 if there is no such job */
    sl_digest_t digest;
    char station[SL_MAX_STATION_NAME + 1];
    int64_t seq; /* or 0 if it has no plan yet */
    sl_result_t result;
    int64_t acknowledged_ms; /* or 0 */
    bool is_replan;
} sl_job_state_t;

sl_job_state_t sl_records_find_job(sl_store_t *store, const char *id);

/* The same for one of the board's plans, even if a replan has replaced it. */
sl_job_state_t sl_records_find_attempt(sl_store_t *store, const char *id, int64_t attempt);

/* 1, or more for a board that is planned again. */
int64_t sl_records_attempt_of(sl_store_t *store, int64_t job);

/* Writes the job as it was sent. */
void sl_records_read_job(sl_store_t *store, int64_t job, sl_writer_t *out);

/* Returns the job's number. */
int64_t sl_records_add_job(sl_store_t *store, const sl_job_record_t *job);

void sl_records_count_restart(sl_store_t *store);
void sl_records_set_restarts(sl_store_t *store, int64_t job, int64_t restarts);

/* In order of arrival, and without digests. The record is valid during the call. */
void sl_records_each_unplanned(sl_store_t *store, void (*visit)(void *context, const sl_job_record_t *job),
                               void *context);

/* Visits the jobs in order of id, from after that one, until `visit` returns false. Returns whether it did.
 */
bool sl_records_each_id(sl_store_t *store, const char *after,
                        bool (*visit)(void *context, const char *id, int64_t job), void *context);

#endif
