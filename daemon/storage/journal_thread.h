/* The journal's thread. All entries that have gathered go into one transaction, which costs one sync however
 * many they are; then they come back, in order, to the thread that polls. */
#ifndef SL_DAEMON_STORAGE_JOURNAL_THREAD_H
#define SL_DAEMON_STORAGE_JOURNAL_THREAD_H

#include <stddef.h>
#include <sys/queue.h>

#include "daemon/journal/store.h"

typedef struct sl_journal sl_journal_t;
typedef struct sl_entry sl_entry_t;

typedef struct {
    /* On the journal's thread. It may be run again after a rollback. */
    void (*apply)(sl_entry_t *entry, sl_store_t *store);

    /* On the polling thread, once. The fault is NULL if all that apply saw and did is on disk. */
    void (*finish)(sl_entry_t *entry, const char *fault);

    bool only_reads; /* so it is served even while commits fail */
    bool retries;    /* after a failure it is tried again with each transaction, until the journal closes */
} sl_entry_kind_t;

/* A member of the struct that holds the entry's arguments and results. */
struct sl_entry {
    const sl_entry_kind_t *kind;
    sl_fault_t fault;
    STAILQ_ENTRY(sl_entry) link;
};

#define SL_OWNER_OF(entry_pointer, type) ((type *)(void *)((char *)(entry_pointer)-offsetof(type, entry)))

typedef struct {
    sl_fault_t fault;    /* why commits fail, if they do */
    int64_t commit_time; /* of the slowest recent commit */
    int64_t busy_since;  /* when the work in progress began, or SL_NEVER */
} sl_journal_health_t;

/* Has the use of the store until it is destroyed. Returns 0 and a running journal, or a negative errno. */
int sl_journal_new(sl_store_t *store, sl_journal_t **out);

/* Gives every entry a last try, and finishes it. */
void sl_journal_destroy(sl_journal_t **self);

/* Borrows the entry until it is finished. */
void sl_journal_submit(sl_journal_t *self, sl_entry_t *entry, const sl_entry_kind_t *kind);

/* Readable when there are entries for sl_journal_collect to finish. */
int sl_journal_fd(const sl_journal_t *self);
void sl_journal_collect(sl_journal_t *self);

sl_journal_health_t sl_journal_health(sl_journal_t *self);

#endif
