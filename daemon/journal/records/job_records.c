#include "daemon/journal/records/job_records.h"

#include "daemon/journal/wall_clock.h"

static sl_bytes_t bytes_of(const sl_digest_t *digest)
{
    return (sl_bytes_t){(const char *)digest->bytes, sizeof digest->bytes};
}

const char *const sl_result_names[] = {[SL_RESULT_CUT] = "cut", [SL_RESULT_REJECTED] = "rejected", NULL};

#define JOB_STATES                                                                                           \
    "SELECT number, digest, jobs.station, seq, result, acknowledged_ms, attempt FROM jobs"                   \
    " LEFT JOIN plans ON plans.job = number LEFT JOIN replans ON replans.job = number"

static sl_job_state_t read_state(sl_store_t *store, sqlite3_stmt *row)
{
    sl_job_state_t job = {.result = SL_RESULT_NONE};
    while (sl_store_next(store, row)) {
        job.number = sqlite3_column_int64(row, 0);
        const sl_bytes_t digest = sl_column_bytes(row, 1);
        memcpy(job.digest.bytes, digest.data, SL_MIN(digest.size, sizeof job.digest.bytes));
        snprintf(job.station, sizeof job.station, "%s", sl_column_text(row, 2));
        job.seq = sqlite3_column_int64(row, 3);
        for (sl_result_t result = 0; result < SL_RESULT_NONE; result++)
            if (strcmp(sl_column_text(row, 4), sl_result_names[result]) == 0)
                job.result = result;
        job.acknowledged_ms = sqlite3_column_int64(row, 5);
        job.is_replan = sqlite3_column_type(row, 6) != SQLITE_NULL;
    }
    return job;
}

sl_job_state_t sl_records_find_job(sl_store_t *store, const char *id)
{
    return read_state(store, sl_store_query(store, JOB_STATES " WHERE id = ?", SL_VALUES(SL_TEXT(id))));
}

/* The latest, since an id may be used again once retention has dropped its job. */
sl_job_state_t sl_records_find_attempt(sl_store_t *store, const char *id, int64_t attempt)
{
    return read_state(store,
                      sl_store_query(store,
                                     JOB_STATES " WHERE number IN (SELECT number FROM jobs WHERE id = ?1"
                                                "  UNION SELECT job FROM replaced WHERE id = ?1)"
                                                " AND coalesce(attempt, 1) = ?2 ORDER BY number DESC LIMIT 1",
                                     SL_VALUES(SL_TEXT(id), SL_INT(attempt))));
}

int64_t sl_records_attempt_of(sl_store_t *store, int64_t job)
{
    return sl_store_number(store, "SELECT coalesce((SELECT attempt FROM replans WHERE job = ?), 1)",
                           SL_VALUES(SL_INT(job)));
}

void sl_records_read_job(sl_store_t *store, int64_t job, sl_writer_t *out)
{
    sqlite3_stmt *row =
        sl_store_query(store, "SELECT body FROM jobs WHERE number = ?", SL_VALUES(SL_INT(job)));
    while (sl_store_next(store, row)) {
        const sl_bytes_t body = sl_column_bytes(row, 0);
        sl_write_raw(out, body.data, body.size);
    }
}

int64_t sl_records_add_job(sl_store_t *store, const sl_job_record_t *job)
{
    /* The replaced job stays, for its plan's sake, under an id that is too long for any sender to use. */
    if (job->replaces)
        sl_store_change(store, "UPDATE jobs SET id = printf('%0*d', ?, number) WHERE number = ?",
                        SL_VALUES(SL_INT(SL_MAX_ID + 1), SL_INT(job->replaces)));
    sl_store_change(store,
                    "INSERT INTO jobs (id, digest, received_ms, station, saw, body, cutlist)"
                    " VALUES (?, ?, ?, ?, ?, ?, ?)",
                    SL_VALUES(SL_TEXT(job->id), SL_BLOB(bytes_of(&job->digest)), SL_INT(sl_unix_ms()),
                              SL_TEXT(job->station), SL_BLOB(job->saw), SL_BLOB(job->body),
                              SL_TEXT(job->cutlist)));
    const int64_t number = sl_store_number(store, "SELECT last_insert_rowid()", NULL);
    sl_store_change(
        store, "INSERT INTO unplanned (job, cutlists, max_open, material, thickness) VALUES (?, ?, ?, ?, ?)",
        SL_VALUES(SL_INT(number), SL_TEXT(job->cutlists), SL_INT(job->max_open), SL_TEXT(job->material),
                  SL_INT(job->thickness)));
    if (job->replaces) {
        sl_store_change(store, "INSERT INTO replaced (job, id) VALUES (?, ?)",
                        SL_VALUES(SL_INT(job->replaces), SL_TEXT(job->id)));
        sl_store_change(store, "INSERT INTO replans (job, attempt) VALUES (?, ?)",
                        SL_VALUES(SL_INT(number), SL_INT(sl_records_attempt_of(store, job->replaces) + 1)));
    }
    return number;
}

void sl_records_count_restart(sl_store_t *store)
{
    sl_store_change(store, "UPDATE unplanned SET restarts = restarts + 1", NULL);
}

void sl_records_set_restarts(sl_store_t *store, int64_t job, int64_t restarts)
{
    sl_store_change(store, "UPDATE unplanned SET restarts = ? WHERE job = ?",
                    SL_VALUES(SL_INT(restarts), SL_INT(job)));
}

void sl_records_each_unplanned(sl_store_t *store, void (*visit)(void *context, const sl_job_record_t *job),
                               void *context)
{
    sqlite3_stmt *row = sl_store_query(store,
                                       "SELECT number, id, station, saw, body, restarts, cutlist,"
                                       " cutlists, max_open, material, thickness"
                                       " FROM unplanned CROSS JOIN jobs ON number = job ORDER BY job",
                                       NULL);
    while (sl_store_next(store, row))
        visit(context, &(sl_job_record_t){.number = sqlite3_column_int64(row, 0),
                                          .id = sl_column_text(row, 1),
                                          .station = sl_column_text(row, 2),
                                          .cutlist = (const char *)sqlite3_column_text(row, 6),
                                          .cutlists = (const char *)sqlite3_column_text(row, 7),
                                          .max_open = sqlite3_column_int(row, 8),
                                          .material = (const char *)sqlite3_column_text(row, 9),
                                          .thickness = sqlite3_column_int64(row, 10),
                                          .saw = sl_column_bytes(row, 3),
                                          .body = sl_column_bytes(row, 4),
                                          .restarts = sqlite3_column_int64(row, 5)});
}

bool sl_records_each_id(sl_store_t *store, const char *after,
                        bool (*visit)(void *context, const char *id, int64_t job), void *context)
{
    sqlite3_stmt *row =
        sl_store_query(store, "SELECT id, number FROM jobs WHERE id > ? AND length(id) <= ? ORDER BY id",
                       SL_VALUES(SL_TEXT(after), SL_INT(SL_MAX_ID)));
    while (sl_store_next(store, row)) {
        if (!visit(context, sl_column_text(row, 0), sqlite3_column_int64(row, 1))) {
            sqlite3_reset(row);
            return true;
        }
    }
    return false;
}
