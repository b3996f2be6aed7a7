/* Cut lists in the journal, and what outlasts each: its order's place, and how its files were read. */
#ifndef SL_DAEMON_JOURNAL_RECORDS_CUTLIST_RECORDS_H
#define SL_DAEMON_JOURNAL_RECORDS_CUTLIST_RECORDS_H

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
} sl_order_record_t;

sl_order_record_t sl_records_read_order(sl_store_t *store, const char *name);
void sl_records_set_priority(sl_store_t *store, const char *name, int64_t priority);

#endif
