#include "daemon/journal/records/cutlist_records.h"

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

bool sl_records_read_precedence(sl_store_t *store, const char *name, sl_precedence_t *precedence)
{
    sqlite3_stmt *row = sl_store_query(store, "SELECT priority, since_ns FROM precedence WHERE cutlist = ?",
                                       SL_VALUES(SL_TEXT(name)));
    bool is_known = false;
    for (; sl_store_next(store, row); is_known = true)
        *precedence = (sl_precedence_t){sqlite3_column_int64(row, 0), sqlite3_column_int64(row, 1)};
    return is_known;
}

void sl_records_keep_precedence(sl_store_t *store, const char *name, sl_precedence_t precedence)
{
    sl_store_change(store,
                    "INSERT INTO precedence VALUES (?1, ?2, ?3) ON CONFLICT DO UPDATE SET priority = ?2",
                    SL_VALUES(SL_TEXT(name), SL_INT(precedence.priority), SL_INT(precedence.since_ns)));
}
