#include "daemon/journal/records/order_records.h"

#include "core/base/array.h"

#define PROGRESS_COLUMNS "cutlist, piece, length, width, reserved, cut"

void sl_records_keep_cutlist(sl_store_t *store, const char *name, sl_bytes_t snapshot)
{
    sl_store_change(store,
                    "INSERT INTO cutlists (name, in_force, content, parsed) VALUES (?1, 1, x'', ?2)"
                    " ON CONFLICT DO UPDATE SET in_force = 1, content = x'', parsed = ?2"
                    " WHERE NOT in_force OR parsed IS NOT ?2",
                    SL_VALUES(SL_TEXT(name), SL_BLOB(snapshot)));
}

void sl_records_withdraw_cutlist(sl_store_t *store, const char *name)
{
    sl_store_change(store, "UPDATE cutlists SET in_force = 0 WHERE name = ?", SL_VALUES(SL_TEXT(name)));
}

void sl_records_each_cutlist(sl_store_t *store, void (*visit)(void *context, const sl_cutlist_record_t *list),
                             void *context)
{
    sqlite3_stmt *row = sl_store_query(
        store,
        "SELECT name, in_force, parsed, content FROM cutlists WHERE in_force"
        " OR name IN (SELECT cutlist FROM unplanned CROSS JOIN jobs ON number = job) ORDER BY name",
        NULL);
    while (sl_store_next(store, row))
        visit(context, &(sl_cutlist_record_t){sl_column_text(row, 0), sqlite3_column_int(row, 1),
                                              sl_column_bytes(row, 2), sl_column_bytes(row, 3)});
}

static void gather(sl_store_t *store, sqlite3_stmt *row, sl_progress_list_t *out)
{
    while (sl_store_next(store, row)) {
        sl_progress_t progress = {.size = {sqlite3_column_int64(row, 2), sqlite3_column_int64(row, 3)},
                                  .reserved = sqlite3_column_int64(row, 4),
                                  .cut = sqlite3_column_int64(row, 5)};
        snprintf(progress.cutlist, sizeof progress.cutlist, "%s", sl_column_text(row, 0));
        snprintf(progress.key, sizeof progress.key, "%s", sl_column_text(row, 1));
        if (!SL_APPEND(out, progress))
            sl_store_fail(store, SQLITE_NOMEM, "out of memory");
    }
}

void sl_records_read_progress(sl_store_t *store, const char *cutlist, sl_progress_list_t *out)
{
    gather(store,
           sl_store_query(store, "SELECT " PROGRESS_COLUMNS " FROM progress WHERE cutlist = ?",
                          SL_VALUES(SL_TEXT(cutlist))),
           out);
}

/* The reservations go with it, so a later ack of an older plan changes nothing. */
void sl_records_forget_progress(sl_store_t *store, const char *cutlist)
{
    sl_store_change(store, "DELETE FROM progress WHERE cutlist = ?", SL_VALUES(SL_TEXT(cutlist)));
}

void sl_records_reserve(sl_store_t *store, const char *station, int64_t seq, const char *cutlist,
                        const sl_reservation_t *piece)
{
    const int64_t progress =
        sl_store_number(store,
                        "INSERT INTO progress (" PROGRESS_COLUMNS ") VALUES (?, ?, ?, ?, ?, 0)"
                        " ON CONFLICT DO UPDATE SET reserved = reserved + excluded.reserved RETURNING number",
                        SL_VALUES(SL_TEXT(cutlist), SL_TEXT(piece->key), SL_INT(piece->size[SL_X]),
                                  SL_INT(piece->size[SL_Y]), SL_INT(piece->count)));
    sl_store_change(
        store, "INSERT INTO reservations (station, seq, progress, count, is_limited) VALUES (?, ?, ?, ?, ?)",
        SL_VALUES(SL_TEXT(station), SL_INT(seq), SL_INT(progress), SL_INT(piece->count),
                  SL_INT(piece->is_limited)));
}

void sl_records_end_reservation(sl_store_t *store, const char *station, int64_t seq, bool is_cut,
                                sl_progress_list_t *changed)
{
    gather(
        store,
        sl_store_query(store,
                       "UPDATE progress SET reserved = reserved - count, cut = cut + count * ?"
                       " FROM reservations WHERE station = ? AND seq = ? AND reservations.progress = number"
                       " RETURNING " PROGRESS_COLUMNS,
                       SL_VALUES(SL_INT(is_cut), SL_TEXT(station), SL_INT(seq))),
        changed);
    sl_store_change(store, "DELETE FROM reservations WHERE station = ? AND seq = ?",
                    SL_VALUES(SL_TEXT(station), SL_INT(seq)));
}
