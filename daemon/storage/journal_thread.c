#include "daemon/storage/journal_thread.h"

#include <errno.h>
#include <pthread.h>
#include <stdlib.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "core/base/geometry.h"
#include "core/base/limits.h"
#include "daemon/base/log.h"
#include "daemon/journal/schema.h"

typedef STAILQ_HEAD(, sl_entry) entries_t;

struct sl_journal {
    sl_store_t *store;
    int done_fd;
    pthread_t thread;

    pthread_mutex_t lock; /* guards all that follows */
    pthread_cond_t wake;
    entries_t waiting, done;
    sl_journal_health_t health;
    bool closing;
};

/* While the disk is failing, a transaction must also find room for a sizeable write. Otherwise a small one
 * would pass now and then, and the alarm would flicker. */
static sl_fault_t commit(sl_store_t *store, entries_t *batch, bool failing)
{
    sl_store_begin(store);
    if (failing)
        sl_schema_write_probe(store, 256 << 10);
    for (sl_entry_t *entry = STAILQ_FIRST(batch); entry; entry = STAILQ_NEXT(entry, link))
        if (!entry->kind->only_reads)
            entry->kind->apply(entry, store);
    return sl_store_settle(store);
}

/* Reading comes after the commit, so that it never shows a plan which is not on disk. */
static void conclude(sl_store_t *store, entries_t *batch, const sl_fault_t *fault)
{
    for (sl_entry_t *entry = STAILQ_FIRST(batch); entry; entry = STAILQ_NEXT(entry, link)) {
        if (entry->kind->only_reads)
            entry->kind->apply(entry, store);
        entry->fault = entry->kind->only_reads ? sl_store_settle(store) : *fault;
    }
}

/* Leaves in the batch the entries that are to be retried. */
static void hand_back(sl_journal_t *self, entries_t *batch, bool last_try)
{
    entries_t all = STAILQ_HEAD_INITIALIZER(all);
    STAILQ_CONCAT(&all, batch);
    for (sl_entry_t *entry; (entry = STAILQ_FIRST(&all));) {
        STAILQ_REMOVE_HEAD(&all, link);
        entries_t *next = entry->fault.code && entry->kind->retries && !last_try ? batch : &self->done;
        STAILQ_INSERT_TAIL(next, entry, link);
    }
    eventfd_write(self->done_fd, 1);
}

/* Called with the lock held, which it releases while it works. */
static void run_batch(sl_journal_t *self, entries_t *batch, bool last_try)
{
    const bool was_failing = self->health.fault.code;
    const int64_t start = self->health.busy_since = sl_now();
    pthread_mutex_unlock(&self->lock);
    const sl_fault_t fault = commit(self->store, batch, was_failing);
    const int64_t took = sl_now() - start;
    conclude(self->store, batch, &fault);
    if (fault.code && !was_failing)
        SL_LOG_ERROR("the journal cannot be written (%s); refusing jobs until it can", fault.text);
    if (!fault.code && was_failing)
        SL_LOG_INFO("the journal can be written again");

    pthread_mutex_lock(&self->lock);
    self->health.fault = fault;
    self->health.commit_time = SL_MAX(took, self->health.commit_time - self->health.commit_time / 16);
    hand_back(self, batch, last_try);
    pthread_mutex_unlock(&self->lock);

    sl_store_checkpoint(self->store, fault.code);
    pthread_mutex_lock(&self->lock);
    self->health.busy_since = SL_NEVER;
}

static void *work(void *context)
{
    sl_journal_t *self = context;
    entries_t batch = STAILQ_HEAD_INITIALIZER(batch);
    pthread_mutex_lock(&self->lock);
    for (bool last_try = false; !last_try;) {
        while (STAILQ_EMPTY(&self->waiting) && !self->closing)
            pthread_cond_wait(&self->wake, &self->lock);
        last_try = self->closing;
        STAILQ_CONCAT(&batch, &self->waiting);
        run_batch(self, &batch, last_try);
    }
    pthread_mutex_unlock(&self->lock);
    return NULL;
}

static void release(sl_journal_t *self)
{
    if (self->done_fd >= 0)
        close(self->done_fd);
    pthread_cond_destroy(&self->wake);
    pthread_mutex_destroy(&self->lock);
    free(self);
}

int sl_journal_new(sl_store_t *store, sl_journal_t **out)
{
    sl_journal_t *self = malloc(sizeof *self);
    if (!self)
        return -ENOMEM;
    *self = (sl_journal_t){.store = store,
                           .done_fd = eventfd(0, EFD_NONBLOCK | EFD_CLOEXEC),
                           .lock = PTHREAD_MUTEX_INITIALIZER,
                           .wake = PTHREAD_COND_INITIALIZER,
                           .waiting = STAILQ_HEAD_INITIALIZER(self->waiting),
                           .done = STAILQ_HEAD_INITIALIZER(self->done),
                           .health.busy_since = SL_NEVER};
    const int error = self->done_fd < 0 ? -errno : -pthread_create(&self->thread, NULL, work, self);
    if (error)
        release(self);
    else
        *out = self;
    return error;
}

void sl_journal_destroy(sl_journal_t **self)
{
    sl_journal_t *journal = *self;
    if (!journal)
        return;
    pthread_mutex_lock(&journal->lock);
    journal->closing = true;
    pthread_cond_signal(&journal->wake);
    pthread_mutex_unlock(&journal->lock);
    pthread_join(journal->thread, NULL);
    sl_journal_collect(journal);
    release(journal);
    *self = NULL;
}

void sl_journal_submit(sl_journal_t *self, sl_entry_t *entry, const sl_entry_kind_t *kind)
{
    entry->kind = kind;
    pthread_mutex_lock(&self->lock);
    STAILQ_INSERT_TAIL(&self->waiting, entry, link);
    pthread_cond_signal(&self->wake);
    pthread_mutex_unlock(&self->lock);
}

int sl_journal_fd(const sl_journal_t *self)
{
    return self->done_fd;
}

void sl_journal_collect(sl_journal_t *self)
{
    eventfd_t batches;
    if (eventfd_read(self->done_fd, &batches) < 0)
        return;
    entries_t done = STAILQ_HEAD_INITIALIZER(done);
    pthread_mutex_lock(&self->lock);
    STAILQ_CONCAT(&done, &self->done);
    pthread_mutex_unlock(&self->lock);
    for (sl_entry_t *entry; (entry = STAILQ_FIRST(&done));) {
        STAILQ_REMOVE_HEAD(&done, link);
        entry->kind->finish(entry, entry->fault.code ? entry->fault.text : NULL);
    }
}

sl_journal_health_t sl_journal_health(sl_journal_t *self)
{
    pthread_mutex_lock(&self->lock);
    const sl_journal_health_t health = self->health;
    pthread_mutex_unlock(&self->lock);
    return health;
}
