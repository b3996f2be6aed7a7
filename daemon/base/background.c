#include "daemon/base/background.h"

#include <errno.h>
#include <sys/eventfd.h>
#include <unistd.h>

int sl_background_open(sl_background_t *self)
{
    *self = (sl_background_t){.queue = STAILQ_HEAD_INITIALIZER(self->queue), .fd = eventfd(0, EFD_CLOEXEC)};
    return self->fd < 0 ? -errno : 0;
}

void sl_background_close(sl_background_t *self)
{
    while (self->count > 0)
        sl_background_collect(self);
    if (self->fd >= 0)
        close(self->fd);
}

static void *run_first(void *context)
{
    sl_background_t *self = context;
    sl_work_t *work = STAILQ_FIRST(&self->queue);
    work->run(work);
    eventfd_write(self->fd, 1);
    return NULL;
}

static void start_first(sl_background_t *self)
{
    sl_work_t *work = STAILQ_FIRST(&self->queue);
    work->has_run = pthread_create(&self->thread, NULL, run_first, self) == 0;
    if (!work->has_run)
        eventfd_write(self->fd, 1);
}

void sl_background_submit(sl_background_t *self, sl_work_t *work)
{
    STAILQ_INSERT_TAIL(&self->queue, work, link);
    if (++self->count == 1)
        start_first(self);
}

void sl_background_collect(sl_background_t *self)
{
    eventfd_t done;
    if (eventfd_read(self->fd, &done) < 0)
        return;
    sl_work_t *work = STAILQ_FIRST(&self->queue);
    if (work->has_run)
        pthread_join(self->thread, NULL);
    STAILQ_REMOVE_HEAD(&self->queue, link);
    work->finish(work);
    if (--self->count > 0)
        start_first(self);
}
