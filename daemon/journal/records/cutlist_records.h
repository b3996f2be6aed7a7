/* Cut lists in the journal, and which of them goes first. */
#ifndef SL_DAEMON_JOURNAL_RECORDS_CUTLIST_RECORDS_H
#define SL_DAEMON_JOURNAL_RECORDS_CUTLIST_RECORDS_H

#include "daemon/journal/store.h"

typedef struct {
    const char *name;
    bool is_active;
    sl_bytes_t snapshot;
    sl_bytes_t file; /* in its place, if journal format 2 stored the list */
} sl_cutlist_record_t;

void sl_records_keep_cutlist(sl_store_t *store, const char *name, sl_bytes_t snapshot);
void sl_records_withdraw_cutlist(sl_store_t *store, const char *name);

/* Those that are active, or the one list of a job without a plan. The record is valid during the call. */
void sl_records_each_cutlist(sl_store_t *store, void (*visit)(void *context, const sl_cutlist_record_t *list),
                             void *context);

/* The higher priority goes first, and among equals the older list. */
typedef struct {
    int64_t priority;
    int64_t since_ns; /* Unix time */
} sl_precedence_t;

/* Replaces what is given by what the journal has. Returns false if that is nothing. */
bool sl_records_read_precedence(sl_store_t *store, const char *name, sl_precedence_t *precedence);
void sl_records_keep_precedence(sl_store_t *store, const char *name, sl_precedence_t precedence);

#endif
