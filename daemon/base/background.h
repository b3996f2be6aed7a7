/* Work that may wait for the disk. It is done on another thread, one piece at a time, and a piece begins only
 * when the one before has been finished on the thread that polls. So nothing needs a lock. */
#ifndef SL_DAEMON_BASE_BACKGROUND_H
#define SL_DAEMON_BASE_BACKGROUND_H

#include <pthread.h>
#include <stdbool.h>
#include <sys/queue.h>

/* The first member of the struct that holds its arguments and results. */
typedef struct sl_work {
    void (*run)(struct sl_work *self);    /* on the other thread */
    void (*finish)(struct sl_work *self); /* on the polling thread, once */
    bool has_run;                         /* false if there was no thread to be had */
    STAILQ_ENTRY(sl_work) link;
} sl_work_t;

typedef struct {
    STAILQ_HEAD(, sl_work) queue; /* the first is running */
    int count;
    int fd; /* readable when there is work for sl_background_collect to finish */
    pthread_t thread;
} sl_background_t;

/* Returns 0 or a negative errno. It is to be closed either way. */
int sl_background_open(sl_background_t *self);

/* Waits for all the work, and finishes it. */
void sl_background_close(sl_background_t *self);

/* Borrows the work until it is finished. */
void sl_background_submit(sl_background_t *self, sl_work_t *work);
void sl_background_collect(sl_background_t *self);

#endif
