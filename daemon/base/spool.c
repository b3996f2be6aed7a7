#include "daemon/base/spool.h"

#include <stdlib.h>
#include <string.h>
#include <time.h>

typedef struct sl_spooled {
    STAILQ_ENTRY(sl_spooled) link;
    int64_t gap; /* records dropped just before it */
    size_t bytes;
    char record[];
} spooled_t;

/* Drops the lock meanwhile. */
static void deliver_next(sl_spool_t *self)
{
    spooled_t *next = STAILQ_FIRST(&self->queue);
    const int64_t gap = next ? next->gap : self->gap;
    if (next) {
        STAILQ_REMOVE_HEAD(&self->queue, link);
        self->bytes -= next->bytes;
    } else {
        self->gap = 0;
    }
    pthread_mutex_unlock(&self->lock);
    if (gap > 0 && self->report_gap)
        self->report_gap(gap);
    if (next)
        self->deliver(next->record);
    free(next);
    pthread_mutex_lock(&self->lock);
}

static void *run(void *context)
{
    sl_spool_t *self = context;
    pthread_mutex_lock(&self->lock);
    while (self->is_running) {
        if (!STAILQ_EMPTY(&self->queue) || self->gap > 0)
            deliver_next(self);
        else if (self->is_stopping)
            self->is_running = false;
        else
            pthread_cond_wait(&self->changed, &self->lock);
    }
    pthread_cond_broadcast(&self->changed);
    pthread_mutex_unlock(&self->lock);
    return NULL;
}

int sl_spool_start(sl_spool_t *self)
{
    pthread_condattr_t monotonic;
    pthread_condattr_init(&monotonic);
    pthread_condattr_setclock(&monotonic, CLOCK_MONOTONIC);
    pthread_cond_init(&self->changed, &monotonic);
    pthread_condattr_destroy(&monotonic);
    STAILQ_INIT(&self->queue);

    pthread_mutex_lock(&self->lock);
    const int error = -pthread_create(&self->thread, NULL, run, self);
    self->is_running = !error;
    pthread_mutex_unlock(&self->lock);
    return error;
}

void sl_spool_stop(sl_spool_t *self, int seconds)
{
    struct timespec until;
    clock_gettime(CLOCK_MONOTONIC, &until);
    until.tv_sec += seconds;
    pthread_mutex_lock(&self->lock);
    if (self->is_running) {
        self->is_stopping = true;
        pthread_cond_broadcast(&self->changed);
        for (int late = 0; self->is_running && !late;)
            late = pthread_cond_timedwait(&self->changed, &self->lock, &until);
        if (self->is_running)
            pthread_detach(self->thread);
        else
            pthread_join(self->thread, NULL);
    }
    pthread_mutex_unlock(&self->lock);
}

static void enqueue(sl_spool_t *self, const char *record, size_t size, size_t max_bytes)
{
    const size_t bytes = sizeof(spooled_t) + size;
    spooled_t *spooled = self->bytes + bytes <= max_bytes ? malloc(bytes) : NULL;
    if (spooled) {
        spooled->gap = self->gap;
        spooled->bytes = bytes;
        memcpy(spooled->record, record, size);
        STAILQ_INSERT_TAIL(&self->queue, spooled, link);
        self->bytes += bytes;
        self->gap = 0;
    } else {
        self->gap++;
        self->dropped++;
    }
    pthread_cond_broadcast(&self->changed);
}

void sl_spool_put(sl_spool_t *self, const char *record, size_t size, size_t max_bytes)
{
    pthread_mutex_lock(&self->lock);
    const bool is_running = self->is_running;
    if (is_running)
        enqueue(self, record, size, max_bytes);
    pthread_mutex_unlock(&self->lock);
    if (!is_running)
        self->deliver(record);
}

int64_t sl_spool_dropped(sl_spool_t *self)
{
    pthread_mutex_lock(&self->lock);
    const int64_t dropped = self->dropped;
    pthread_mutex_unlock(&self->lock);
    return dropped;
}
