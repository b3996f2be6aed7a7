/* A bounded queue of records with a thread that hands them on, for output whose reader may stop reading. */
#ifndef SL_DAEMON_BASE_SPOOL_H
#define SL_DAEMON_BASE_SPOOL_H

#include <pthread.h>
#include <stdbool.h>
#include <stdint.h>
#include <sys/queue.h>

/* Set the two callbacks, which may block, and the lock; the rest starts out zeroed. It must be static, since
 * a thread that is stuck in a callback is left behind at the exit. */
typedef struct {
    void (*deliver)(const char *record);
    void (*report_gap)(int64_t dropped); /* or NULL */
    pthread_mutex_t lock;
    pthread_cond_t changed;
    pthread_t thread;
    STAILQ_HEAD(, sl_spooled) queue;
    size_t bytes;
    int64_t gap, dropped; /* since the last record that was taken, and in all */
    bool is_running, is_stopping;
} sl_spool_t;

/* Returns 0 or a negative errno. */
int sl_spool_start(sl_spool_t *self);

/* Waits at most that many seconds for the rest to be delivered. */
void sl_spool_stop(sl_spool_t *self, int seconds);

/* Copies the record, or drops it if the queue would then hold over max_bytes. A spool that is not running
 * delivers it on the caller's thread. */
void sl_spool_put(sl_spool_t *self, const char *record, size_t size, size_t max_bytes);

int64_t sl_spool_dropped(sl_spool_t *self);

#endif
