#include "daemon/journal/store.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/array.h"

enum {
    PAGES_BEFORE_A_CHECKPOINT = 1000,
    WAIT_FOR_A_STRAY_WRITER_MS = 100,
    READER_PATIENCE_MS = 5000,
    STEPS_BETWEEN_LOOKS = 1000
};

typedef struct {
    const char *sql;
    sqlite3_stmt *statement;
} prepared_t;

struct sl_store {
    sqlite3 *db;
    sl_fault_t fault;
    int log_pages;
    struct {
        prepared_t *items;
        size_t count, capacity;
    } prepared;
};

void sl_store_fail(sl_store_t *self, int code, const char *text)
{
    if (self->fault.code)
        return;
    self->fault.code = code;
    snprintf(self->fault.text, sizeof self->fault.text, "%s", text);
}

static bool check(sl_store_t *self, int result)
{
    if (result == SQLITE_OK || result == SQLITE_ROW || result == SQLITE_DONE)
        return !self->fault.code;
    const int cause =
        result == SQLITE_IOERR || result == SQLITE_CANTOPEN ? sqlite3_system_errno(self->db) : 0;
    char text[sizeof self->fault.text];
    snprintf(text, sizeof text, "%s%s%s", sqlite3_errmsg(self->db), cause ? ": " : "",
             cause ? strerror(cause) : "");
    sl_store_fail(self, result, text);
    return false;
}

/* Takes the place of SQLite's own hook, which would checkpoint while a commit's plans wait to be published.
 */
static int note_log_pages(void *context, sqlite3 *db, const char *name, int pages)
{
    (void)db;
    (void)name;
    ((sl_store_t *)context)->log_pages = pages;
    return SQLITE_OK;
}

sl_store_t *sl_store_new(const char *path)
{
    sl_store_t *self = calloc(1, sizeof *self);
    const int flags = SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE | SQLITE_OPEN_NOMUTEX;
    if (self && check(self, sqlite3_open_v2(path, &self->db, flags, NULL))) {
        sqlite3_db_config(self->db, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 1, NULL);
        sqlite3_busy_timeout(self->db, WAIT_FOR_A_STRAY_WRITER_MS);
        sqlite3_wal_hook(self->db, note_log_pages, self);
    }
    return self;
}

sl_store_t *sl_store_new_reader(const char *path)
{
    sl_store_t *self = calloc(1, sizeof *self);
    if (self &&
        check(self, sqlite3_open_v2(path, &self->db, SQLITE_OPEN_READONLY | SQLITE_OPEN_NOMUTEX, NULL)))
        sqlite3_busy_timeout(self->db, READER_PATIENCE_MS);
    return self;
}

void sl_store_adopt(sl_store_t *self)
{
    sqlite3_db_config(self->db, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 0, NULL);
    sl_store_script(self, "PRAGMA synchronous = FULL; PRAGMA journal_mode = WAL; PRAGMA foreign_keys = ON;"
                          "PRAGMA secure_delete = OFF; PRAGMA temp_store = MEMORY;"
                          "PRAGMA journal_size_limit = 16777216");
}

void sl_store_destroy(sl_store_t **self)
{
    sl_store_t *store = *self;
    if (!store)
        return;
    for (size_t i = 0; i < store->prepared.count; i++)
        sqlite3_finalize(store->prepared.items[i].statement);
    free(store->prepared.items);
    sqlite3_close(store->db);
    free(store);
    *self = NULL;
}

void sl_store_script(sl_store_t *self, const char *sql)
{
    if (!self->fault.code)
        check(self, sqlite3_exec(self->db, sql, NULL, NULL, NULL));
}

static sqlite3_stmt *prepare(sl_store_t *self, const char *sql)
{
    for (size_t i = 0; i < self->prepared.count; i++)
        if (self->prepared.items[i].sql == sql)
            return self->prepared.items[i].statement;
    prepared_t fresh = {.sql = sql};
    if (check(self, sqlite3_prepare_v2(self->db, sql, -1, &fresh.statement, NULL)) &&
        SL_APPEND(&self->prepared, fresh))
        return fresh.statement;
    sqlite3_finalize(fresh.statement);
    sl_store_fail(self, SQLITE_NOMEM, "out of memory");
    return NULL;
}

static int bind_value(sqlite3_stmt *query, int place, const sl_value_t *value)
{
    if (value->type == SQLITE_INTEGER)
        return sqlite3_bind_int64(query, place, value->integer);
    if (value->type == SQLITE_TEXT)
        return sqlite3_bind_text(query, place, value->bytes.data, -1, SQLITE_STATIC);
    return sqlite3_bind_blob64(query, place, value->bytes.data, value->bytes.size, SQLITE_STATIC);
}

sqlite3_stmt *sl_store_query(sl_store_t *self, const char *sql, const sl_value_t *values)
{
    sqlite3_stmt *query = self->fault.code ? NULL : prepare(self, sql);
    sqlite3_reset(query);
    for (int i = 0; query && values && values[i].type; i++)
        check(self, bind_value(query, i + 1, &values[i]));
    return query;
}

bool sl_store_next(sl_store_t *self, sqlite3_stmt *query)
{
    const int result = self->fault.code ? SQLITE_DONE : sqlite3_step(query);
    return check(self, result) && result == SQLITE_ROW;
}

int64_t sl_store_number(sl_store_t *self, const char *sql, const sl_value_t *values)
{
    sqlite3_stmt *query = sl_store_query(self, sql, values);
    int64_t number = 0;
    while (sl_store_next(self, query))
        number = sqlite3_column_int64(query, 0);
    return number;
}

int64_t sl_store_change(sl_store_t *self, const char *sql, const sl_value_t *values)
{
    sl_store_number(self, sql, values);
    return self->fault.code ? 0 : sqlite3_changes64(self->db);
}

const char *sl_column_text(sqlite3_stmt *query, int column)
{
    const char *text = (const char *)sqlite3_column_text(query, column);
    return text ? text : "";
}

sl_bytes_t sl_column_bytes(sqlite3_stmt *query, int column)
{
    const char *data = sqlite3_column_blob(query, column);
    return data ? (sl_bytes_t){data, (size_t)sqlite3_column_bytes(query, column)} : (sl_bytes_t){"", 0};
}

void sl_store_begin(sl_store_t *self)
{
    sl_store_change(self, "BEGIN IMMEDIATE", NULL);
}

void sl_store_begin_reading(sl_store_t *self)
{
    sl_store_change(self, "BEGIN", NULL);
}

sl_fault_t sl_store_settle(sl_store_t *self)
{
    for (size_t i = 0; i < self->prepared.count; i++)
        sqlite3_reset(self->prepared.items[i].statement);
    if (self->db && !sqlite3_get_autocommit(self->db))
        sl_store_change(self, "COMMIT", NULL);
    if (self->db && !sqlite3_get_autocommit(self->db))
        sqlite3_exec(self->db, "ROLLBACK", NULL, NULL, NULL);
    const sl_fault_t fault = self->fault;
    self->fault = (sl_fault_t){0};
    return fault;
}

int64_t sl_store_pages_used(sl_store_t *self)
{
    return sl_store_number(self, "PRAGMA page_count", NULL) -
           sl_store_number(self, "PRAGMA freelist_count", NULL);
}

static int is_set(void *flag)
{
    return *(atomic_bool *)flag;
}

void sl_store_check(sl_store_t *self, atomic_bool *should_stop)
{
    if (self->db)
        sqlite3_progress_handler(self->db, STEPS_BETWEEN_LOOKS, is_set, should_stop);
    sqlite3_stmt *result = *should_stop ? NULL : sl_store_query(self, "PRAGMA quick_check(1)", NULL);
    if (result && sl_store_next(self, result) && strcmp(sl_column_text(result, 0), "ok") != 0)
        sl_store_fail(self, SQLITE_CORRUPT, "it fails PRAGMA quick_check");
    if (self->db)
        sqlite3_progress_handler(self->db, 0, NULL, NULL);
}

/* One that fails loses nothing: the log grows on, until a commit fails and says so. */
void sl_store_checkpoint(sl_store_t *self, bool forced)
{
    if (forced || self->log_pages >= PAGES_BEFORE_A_CHECKPOINT)
        sqlite3_wal_checkpoint_v2(self->db, NULL, SQLITE_CHECKPOINT_PASSIVE, NULL, NULL);
    self->log_pages = 0;
}
