#include "daemon/journal/integrity.h"

#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <stdlib.h>
#include <unistd.h>

#include "core/base/limits.h"

enum { BLOCK = 1 << 20, LOOK_EVERY_US = 1000 };

struct sl_integrity {
    sl_store_t *store; /* NULL once the check is stopped */
    int fd;
    pthread_t thread;
    atomic_bool should_stop, has_ended;
    sl_fault_t fault; /* valid once it has ended */
};

/* SQLite visits the pages in the order of its trees, a seek for each. Reading the file through first puts
 * them into the system's cache many times faster. */
static void read_through(const sl_integrity_t *self)
{
    char *block = malloc(BLOCK);
    posix_fadvise(self->fd, 0, 0, POSIX_FADV_SEQUENTIAL);
    while (block && !self->should_stop && read(self->fd, block, BLOCK) > 0)
        continue;
    free(block);
}

static void *check(void *context)
{
    sl_integrity_t *self = context;
    read_through(self);
    sl_store_check(self->store, &self->should_stop);
    self->fault = sl_store_settle(self->store);
    self->has_ended = true;
    return NULL;
}

int sl_integrity_new(const char *file, sl_integrity_t **out)
{
    sl_integrity_t *self = calloc(1, sizeof *self);
    if (!self)
        return -ENOMEM;
    self->store = sl_store_new_reader(file);
    self->fd = open(file, O_RDONLY | O_CLOEXEC);
    const int error = self->store ? -pthread_create(&self->thread, NULL, check, self) : -ENOMEM;
    if (error) {
        sl_store_destroy(&self->store);
        sl_integrity_destroy(&self);
    } else {
        *out = self;
    }
    return error;
}

sl_fault_t sl_integrity_wait(sl_integrity_t *self, int64_t deadline)
{
    while (!self->has_ended && sl_now() < deadline)
        usleep(LOOK_EVERY_US);
    if (!self->has_ended)
        return (sl_fault_t){0};
    sl_integrity_stop(self);
    return self->fault;
}

void sl_integrity_stop(sl_integrity_t *self)
{
    if (!self || !self->store)
        return;
    self->should_stop = true;
    pthread_join(self->thread, NULL);
    sl_store_destroy(&self->store);
}

void sl_integrity_destroy(sl_integrity_t **self)
{
    if (!*self)
        return;
    sl_integrity_stop(*self);
    if ((*self)->fd >= 0)
        close((*self)->fd);
    free(*self);
    *self = NULL;
}
