/* Cut lists in the journal, and what outlasts each: its order's place, and how its files were read. */
#ifndef SL_DAEMON_JOURNAL_RECORDS_CUTLIST_RECORDS_H
#define SL_DAEMON_JOURNAL_RECORDS_CUTLIST_RECORDS_H

#include "core/order/row.h"
#include "daemon/journal/records/digest.h"
#include "daemon/journal/store.h"
#include "proto/codec/writer.h"

/* Starts out zeroed. */
typedef struct {
    sl_digest_t digest; /* of the files */
    sl_writer_t side_file, unknown_headings;
} sl_reading_record_t;

void sl_records_read_reading(sl_store_t *store, const char *name, sl_reading_record_t *out);
void sl_reading_record_reset(sl_reading_record_t *self);

/* Makes the list active. A new order takes its age from the time, which is in Unix nanoseconds. */
void sl_records_keep_cutlist(sl_store_t *store, const char *name, sl_bytes_t snapshot,
                             const sl_reading_record_t *reading, int64_t since_ns);
void sl_records_withdraw_cutlist(sl_store_t *store, const char *name);

/* Those that are active, or the one list of a job without a plan. The arguments are valid during the call. */
void sl_records_each_cutlist(sl_store_t *store,
                             void (*visit)(void *context, const char *name, bool is_active,
                                           sl_bytes_t snapshot),
                             void *context);

/* The higher priority goes first, and among equals the older list. */
typedef struct {
    int64_t priority;
    int64_t since_ns; /* Unix time */
    int64_t version;  /* of the line's orders, after this one's last change; or 0 */
    int64_t changed_ms;
    char change[16];                  /* what that was, such as "replaced" */
    char changed_by[SL_MAX_NAME + 1]; /* or empty */
} sl_order_record_t;

sl_order_record_t sl_records_read_order(sl_store_t *store, const char *name);
void sl_records_set_priority(sl_store_t *store, const char *name, int64_t priority);

/* Gives the line's orders their next version. */
void sl_records_note_change(sl_store_t *store, const char *name, const char *change, const char *by);
int64_t sl_records_orders_version(sl_store_t *store);

enum { SL_ANY_VERSION = -1 };

/* Refuses as a conflict if that order, or with NULL any, has changed since the version. */
int sl_records_require_version(sl_store_t *store, const char *name, int64_t version, sl_refusal_t *refusal);

/* Whether the request has begun the order afresh already. */
bool sl_records_began_afresh(sl_store_t *store, const char *name, const char *request_id);

/* Forgets its rows, and puts it behind the orders of priority 0. */
void sl_records_begin_afresh(sl_store_t *store, const char *name, const char *request_id, int64_t since_ns);

#endif
