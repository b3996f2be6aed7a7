#include "daemon/records.h"

#include "daemon/clock.h"

static sl_bytes_t bytes_of(const sl_digest_t *digest)
{
    return (sl_bytes_t){(const char *)digest->bytes, sizeof digest->bytes};
}

sl_id_use_t sl_records_find_job(sl_store_t *store, const char *id, const sl_digest_t *digest)
{
    return (sl_id_use_t)sl_store_number(
        store, "SELECT iif(digest = ?, ?, ?) FROM jobs WHERE id = ?",
        SL_VALUES(SL_BLOB(bytes_of(digest)), SL_INT(SL_ID_IS_RETRIED), SL_INT(SL_ID_CLASHES), SL_TEXT(id)));
}

int64_t sl_records_add_job(sl_store_t *store, const sl_job_record_t *job)
{
    sl_store_change(store,
                    "INSERT INTO jobs (id, digest, received_ms, station, saw, body, cutlist)"
                    " VALUES (?, ?, ?, ?, ?, ?, ?)",
                    SL_VALUES(SL_TEXT(job->id), SL_BLOB(bytes_of(&job->digest)), SL_INT(sl_unix_ms()),
                              SL_TEXT(job->station), SL_BLOB(job->saw), SL_BLOB(job->body),
                              SL_TEXT(job->cutlist)));
    const int64_t number = sl_store_number(store, "SELECT last_insert_rowid()", NULL);
    sl_store_change(store, "INSERT INTO unplanned (job) VALUES (?)", SL_VALUES(SL_INT(number)));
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
                                       "SELECT number, id, station, saw, body, restarts, cutlist"
                                       " FROM unplanned CROSS JOIN jobs ON number = job ORDER BY job",
                                       NULL);
    while (sl_store_next(store, row))
        visit(context, &(sl_job_record_t){.number = sqlite3_column_int64(row, 0),
                                          .id = sl_column_text(row, 1),
                                          .station = sl_column_text(row, 2),
                                          .cutlist = (const char *)sqlite3_column_text(row, 6),
                                          .saw = sl_column_bytes(row, 3),
                                          .body = sl_column_bytes(row, 4),
                                          .restarts = sqlite3_column_int64(row, 5)});
}

void sl_records_set_paused(sl_store_t *store, const char *station, bool paused)
{
    sl_store_change(store, paused ? "REPLACE INTO paused VALUES (?)" : "DELETE FROM paused WHERE station = ?",
                    SL_VALUES(SL_TEXT(station)));
}

int64_t sl_records_last_seq(sl_store_t *store, const char *station)
{
    return sl_store_number(store, "SELECT seq FROM stations WHERE name = ?", SL_VALUES(SL_TEXT(station)));
}

int64_t sl_records_last_acknowledged(sl_store_t *store, const char *station)
{
    return sl_store_number(store, "SELECT last_acknowledged FROM stations WHERE name = ?",
                           SL_VALUES(SL_TEXT(station)));
}

int64_t sl_records_next_seq(sl_store_t *store, const char *station)
{
    return sl_store_number(store, "SELECT min(seq) FROM plans WHERE station = ? AND seq > ?",
                           SL_VALUES(SL_TEXT(station), SL_INT(sl_records_last_acknowledged(store, station))));
}

void sl_records_add_plan(sl_store_t *store, int64_t job, const char *station, int64_t seq, sl_bytes_t plan)
{
    sl_store_change(
        store, "INSERT INTO plans (job, station, seq, planned_ms, body) VALUES (?, ?, ?, ?, ?)",
        SL_VALUES(SL_INT(job), SL_TEXT(station), SL_INT(seq), SL_INT(sl_unix_ms()), SL_BLOB(plan)));
}

size_t sl_records_read_plans(sl_store_t *store, const sl_plan_range_t *range, sl_writer_t *out)
{
    sqlite3_stmt *row =
        sl_store_query(store, "SELECT body FROM plans WHERE station = ? AND seq > ? ORDER BY seq LIMIT ?",
                       SL_VALUES(SL_TEXT(range->station), SL_INT(range->after), SL_INT(range->limit)));
    size_t count = 0;
    for (size_t bytes = 0; sl_store_next(store, row); count++) {
        const sl_bytes_t plan = sl_column_bytes(row, 0);
        bytes += plan.size;
        if (count > 0 && bytes > range->max_bytes)
            break;
        out->failed |= plan.size == 0; /* SQLite had no memory for it */
        sl_write_raw(out, plan.data, plan.size);
    }
    return count;
}

void sl_records_write_fate(sl_store_t *store, const char *id, sl_writer_t *out)
{
    sqlite3_stmt *row = sl_store_query(
        store, "SELECT plans.body, result FROM jobs LEFT JOIN plans ON job = number WHERE id = ?",
        SL_VALUES(SL_TEXT(id)));
    const bool is_known = sl_store_next(store, row);
    const sl_bytes_t plan = is_known ? sl_column_bytes(row, 0) : (sl_bytes_t){0};
    const char *result = is_known ? sl_column_text(row, 1) : "";
    sl_write_member(out, "plan");
    if (plan.size > 0)
        sl_write_raw(out, plan.data, plan.size);
    else
        sl_write_text(out, NULL);
    sl_write_member(out, "pending");
    sl_write_bool(out, is_known && plan.size == 0);
    sl_write_member(out, "result");
    sl_write_text(out, *result ? result : NULL);
}

sl_ack_outcome_t sl_records_acknowledge(sl_store_t *store, const char *station, int64_t seq,
                                        const char *result)
{
    if (sl_store_change(store,
                        "UPDATE plans SET result = ?, acknowledged_ms = ?"
                        " WHERE station = ? AND seq = ? AND result IS NULL",
                        SL_VALUES(SL_TEXT(result), SL_INT(sl_unix_ms()), SL_TEXT(station), SL_INT(seq))))
        return SL_ACK_IS_NEW;
    if (sl_store_number(store, "SELECT result != ? FROM plans WHERE station = ? AND seq = ?",
                        SL_VALUES(SL_TEXT(result), SL_TEXT(station), SL_INT(seq))))
        return SL_ACK_CONTRADICTS;
    return seq > sl_records_last_seq(store, station) ? SL_ACK_IS_AHEAD : SL_ACK_IS_MOOT;
}
