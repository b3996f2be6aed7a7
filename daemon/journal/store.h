/* One SQLite connection. A failure sticks and makes later statements do nothing, so that it is checked once,
 * where the transaction ends. One thread uses a store at a time. */
#ifndef SL_DAEMON_JOURNAL_STORE_H
#define SL_DAEMON_JOURNAL_STORE_H

#include <sqlite3.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>

#include "proto/codec/wire.h"

typedef struct sl_store sl_store_t;

typedef struct {
    int code; /* SQLite's primary result code, or 0 */
    char text[160];
} sl_fault_t;

typedef struct {
    int type; /* SQLITE_INTEGER, SQLITE_TEXT or SQLITE_BLOB; 0 ends a list */
    int64_t integer;
    sl_bytes_t bytes;
} sl_value_t;

#define SL_INT(number) ((sl_value_t){SQLITE_INTEGER, .integer = (number)})
#define SL_TEXT(text) ((sl_value_t){SQLITE_TEXT, .bytes.data = (text)})
#define SL_BLOB(blob) ((sl_value_t){SQLITE_BLOB, .bytes = (blob)})
#define SL_VALUES(...) ((const sl_value_t[]){__VA_ARGS__, {0}})

/* An empty path makes a private file that goes with the process. Returns NULL only if memory is short. Until
 * sl_store_adopt, closing the store leaves the file as it was found. */
sl_store_t *sl_store_new(const char *path);
sl_store_t *sl_store_new_reader(const char *path); /* of a file that exists */
void sl_store_adopt(sl_store_t *self);
void sl_store_destroy(sl_store_t **self);

/* Statements that are run once. */
void sl_store_script(sl_store_t *self, const char *sql);

/* The SQL of these three must be a literal, since its address finds the prepared statement. Values may be
 * NULL. A query borrows its values until sl_store_next has returned false or sl_store_settle is called. */
sqlite3_stmt *sl_store_query(sl_store_t *self, const char *sql, const sl_value_t *values);
int64_t sl_store_number(sl_store_t *self, const char *sql, const sl_value_t *values); /* 0 if no row */
int64_t sl_store_change(sl_store_t *self, const char *sql, const sl_value_t *values); /* rows changed */

bool sl_store_next(sl_store_t *self, sqlite3_stmt *query);

/* Valid until the query's next row. */
const char *sl_column_text(sqlite3_stmt *query, int column);
sl_bytes_t sl_column_bytes(sqlite3_stmt *query, int column);

void sl_store_fail(sl_store_t *self, int code, const char *text);

void sl_store_begin(sl_store_t *self);
void sl_store_begin_reading(sl_store_t *self);

/* Ends all queries, and commits any transaction, or rolls it back after a failure. Returns that failure and
 * forgets it. */
sl_fault_t sl_store_settle(sl_store_t *self);

/* Those of the file that are not free. */
int64_t sl_store_pages_used(sl_store_t *self);

/* Reads every page, and fails the store if one is damaged. Another thread may end it by setting the flag. */
void sl_store_check(sl_store_t *self, atomic_bool *should_stop);

/* Moves the write-ahead log into the file if it has grown long, or at once if forced. */
void sl_store_checkpoint(sl_store_t *self, bool forced);

#endif
