#include "daemon/journal/records/cutlist_records.h"

#include "daemon/journal/wall_clock.h"

static void copy_column(sqlite3_stmt *row, int column, sl_writer_t *out)
{
    const sl_bytes_t bytes = sl_column_bytes(row, column);
    sl_write_raw(out, bytes.data, bytes.size);
}

void sl_records_read_reading(sl_store_t *store, const char *name, sl_reading_record_t *out)
{
    sqlite3_stmt *row = sl_store_query(store,
                                       "SELECT digest, side_file, unknown_headings FROM orders"
                                       " LEFT JOIN cutlists ON name = cutlist WHERE cutlist = ?",
                                       SL_VALUES(SL_TEXT(name)));
    sl_reading_record_reset(out);
    while (sl_store_next(store, row)) {
        if (sl_column_bytes(row, 0).size == sizeof out->digest)
            memcpy(&out->digest, sl_column_bytes(row, 0).data, sizeof out->digest);
        copy_column(row, 1, &out->side_file);
        copy_column(row, 2, &out->unknown_headings);
    }
    if (out->side_file.failed || out->unknown_headings.failed)
        sl_store_fail(store, SQLITE_NOMEM, "out of memory");
}

void sl_reading_record_reset(sl_reading_record_t *self)
{
    sl_writer_reset(&self->side_file);
    sl_writer_reset(&self->unknown_headings);
    *self = (sl_reading_record_t){0};
}

void sl_records_keep_cutlist(sl_store_t *store, const char *name, sl_bytes_t snapshot,
                             const sl_reading_record_t *reading, int64_t since_ns)
{
    const sl_bytes_t digest = {(const char *)&reading->digest, sizeof reading->digest};
    sl_store_change(
        store, "REPLACE INTO cutlists (name, in_force, content, parsed, digest) VALUES (?, 1, x'', ?, ?)",
        SL_VALUES(SL_TEXT(name), SL_BLOB(snapshot), SL_BLOB(digest)));
    sl_store_change(
        store,
        "INSERT INTO orders (cutlist, since_ns, side_file, unknown_headings) VALUES (?1, ?2, ?3, ?4)"
        " ON CONFLICT DO UPDATE SET side_file = ?3, unknown_headings = ?4",
        SL_VALUES(SL_TEXT(name), SL_INT(since_ns), SL_BLOB(sl_writer_bytes(&reading->side_file)),
                  SL_BLOB(sl_writer_bytes(&reading->unknown_headings))));
}

void sl_records_withdraw_cutlist(sl_store_t *store, const char *name)
{
    sl_store_change(store, "UPDATE cutlists SET in_force = 0 WHERE name = ?", SL_VALUES(SL_TEXT(name)));
}

void sl_records_each_cutlist(sl_store_t *store,
                             void (*visit)(void *context, const char *name, bool is_active,
                                           sl_bytes_t snapshot),
                             void *context)
{
    sqlite3_stmt *row = sl_store_query(
        store,
        "SELECT name, in_force, parsed FROM cutlists WHERE in_force"
        " OR name IN (SELECT cutlist FROM unplanned CROSS JOIN jobs ON number = job) ORDER BY name",
        NULL);
    while (sl_store_next(store, row))
        visit(context, sl_column_text(row, 0), sqlite3_column_int(row, 1), sl_column_bytes(row, 2));
}

sl_order_record_t sl_records_read_order(sl_store_t *store, const char *name)
{
    sqlite3_stmt *row = sl_store_query(
        store,
        "SELECT priority, since_ns, version, changed_ms, change, changed_by FROM orders WHERE cutlist = ?",
        SL_VALUES(SL_TEXT(name)));
    sl_order_record_t order = {0};
    while (sl_store_next(store, row)) {
        order = (sl_order_record_t){sqlite3_column_int64(row, 0), sqlite3_column_int64(row, 1),
                                    sqlite3_column_int64(row, 2), .changed_ms = sqlite3_column_int64(row, 3)};
        snprintf(order.change, sizeof order.change, "%s", sl_column_text(row, 4));
        snprintf(order.changed_by, sizeof order.changed_by, "%s", sl_column_text(row, 5));
    }
    return order;
}

void sl_records_set_priority(sl_store_t *store, const char *name, int64_t priority)
{
    sl_store_change(store, "UPDATE orders SET priority = ? WHERE cutlist = ?",
                    SL_VALUES(SL_INT(priority), SL_TEXT(name)));
}

int64_t sl_records_orders_version(sl_store_t *store)
{
    return sl_store_number(store, "SELECT max(version) FROM orders", NULL);
}

void sl_records_note_change(sl_store_t *store, const char *name, const char *change, const char *by)
{
    sl_store_change(
        store, "UPDATE orders SET version = ?, changed_ms = ?, change = ?, changed_by = ? WHERE cutlist = ?",
        SL_VALUES(SL_INT(sl_records_orders_version(store) + 1), SL_INT(sl_unix_ms()), SL_TEXT(change),
                  SL_TEXT(by), SL_TEXT(name)));
}

int sl_records_require_version(sl_store_t *store, const char *name, int64_t version, sl_refusal_t *refusal)
{
    sqlite3_stmt *row =
        sl_store_query(store,
                       "SELECT cutlist, change, changed_by FROM orders WHERE version > ?"
                       " AND cutlist = coalesce(?, cutlist) ORDER BY version DESC LIMIT 1",
                       SL_VALUES(SL_INT(version == SL_ANY_VERSION ? INT64_MAX : version), SL_TEXT(name)));
    int error = 0;
    while (sl_store_next(store, row))
        error =
            SL_REFUSE(refusal, SL_CONFLICT, "", "\"%.80s\" was %s%s%.64s meanwhile; look at it again first",
                      sl_column_text(row, 0), sl_column_text(row, 1), *sl_column_text(row, 2) ? " by " : "",
                      sl_column_text(row, 2));
    return error;
}

bool sl_records_began_afresh(sl_store_t *store, const char *name, const char *request_id)
{
    return sl_store_number(store, "SELECT 1 FROM orders WHERE cutlist = ? AND request_id = ?",
                           SL_VALUES(SL_TEXT(name), SL_TEXT(request_id)));
}

void sl_records_begin_afresh(sl_store_t *store, const char *name, const char *request_id, int64_t since_ns)
{
    sl_store_change(store, "DELETE FROM progress WHERE cutlist = ?", SL_VALUES(SL_TEXT(name)));
    sl_store_change(store, "UPDATE orders SET priority = 0, since_ns = ?, request_id = ? WHERE cutlist = ?",
                    SL_VALUES(SL_INT(since_ns), SL_TEXT(request_id), SL_TEXT(name)));
}
