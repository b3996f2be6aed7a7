#include "daemon/jobs/pool.h"

#include <pthread.h>
#include <sys/eventfd.h>
#include <unistd.h>

struct sl_pool {
    sl_table_cache_t *cache;
    int solved_fd; /* counts the solved list */
    pthread_t threads[SL_MAX_THREADS];
    int thread_count;

    pthread_mutex_t lock; /* guards all that follows */
    pthread_cond_t wake;
    sl_schedule_t schedule;
    STAILQ_HEAD(, sl_task) solved;
    bool tables_pending;     /* a solve may have left a table unfinished */
    sl_limits_t idle_limits; /* for finishing it; the next board ends them */
    bool closing;
};

/* Called with the lock held, as is finish_tables; both release it while they work. */
static void solve(sl_pool_t *self, sl_task_t *task)
{
    pthread_mutex_unlock(&self->lock);
    sl_task_solve(task, self->cache);
    pthread_mutex_lock(&self->lock);

    sl_schedule_finish(&self->schedule, &task->slot);
    STAILQ_INSERT_TAIL(&self->solved, task, link);
    eventfd_write(self->solved_fd, 1);
    self->tables_pending = true;
}

static void finish_tables(sl_pool_t *self)
{
    self->tables_pending = false;
    self->idle_limits.deadline = SL_NEVER;
    pthread_mutex_unlock(&self->lock);
    const bool worked = sl_table_cache_work(self->cache, &self->idle_limits);
    pthread_mutex_lock(&self->lock);
    if (worked)
        self->tables_pending = true;
}

/* Tables wait until no board is running, since until then an idle worker's core is lent to that board. */
static void *work(void *context)
{
    sl_pool_t *self = context;
    pthread_mutex_lock(&self->lock);
    for (;;) {
        sl_slot_t *slot = sl_schedule_start(&self->schedule, sl_now());
        if (slot)
            solve(self, (sl_task_t *)slot);
        else if (self->closing)
            break;
        else if (self->tables_pending && sl_schedule_is_idle(&self->schedule))
            finish_tables(self);
        else
            pthread_cond_wait(&self->wake, &self->lock);
    }
    pthread_mutex_unlock(&self->lock);
    return NULL;
}

int sl_pool_new(int workers, size_t cache_bytes, sl_pool_t **out)
{
    sl_pool_t *self = malloc(sizeof *self);
    if (!self)
        return -ENOMEM;
    *self = (sl_pool_t){.solved_fd = eventfd(0, EFD_SEMAPHORE | EFD_NONBLOCK | EFD_CLOEXEC),
                        .lock = PTHREAD_MUTEX_INITIALIZER,
                        .wake = PTHREAD_COND_INITIALIZER,
                        .idle_limits.threads = 1};
    sl_schedule_init(&self->schedule, workers);
    STAILQ_INIT(&self->solved);

    int error = self->solved_fd < 0 ? -errno : sl_table_cache_new(cache_bytes, &self->cache);
    while (!error && self->thread_count < workers) {
        error = -pthread_create(&self->threads[self->thread_count], NULL, work, self);
        self->thread_count += !error;
    }
    if (error)
        sl_pool_destroy(&self);
    else
        *out = self;
    return error;
}

void sl_pool_destroy(sl_pool_t **self)
{
    sl_pool_t *pool = *self;
    if (!pool)
        return;
    pthread_mutex_lock(&pool->lock);
    pool->closing = true;
    pool->idle_limits.deadline = 0;
    sl_schedule_hurry(&pool->schedule, 0);
    pthread_cond_broadcast(&pool->wake);
    pthread_mutex_unlock(&pool->lock);
    for (int i = 0; i < pool->thread_count; i++)
        pthread_join(pool->threads[i], NULL);

    for (sl_task_t *task; (task = sl_pool_collect(pool));)
        sl_task_destroy(&task);
    sl_table_cache_destroy(&pool->cache);
    if (pool->solved_fd >= 0)
        close(pool->solved_fd);
    pthread_cond_destroy(&pool->wake);
    pthread_mutex_destroy(&pool->lock);
    free(pool);
    *self = NULL;
}

void sl_pool_submit(sl_pool_t *self, sl_task_t **task)
{
    pthread_mutex_lock(&self->lock);
    self->idle_limits.deadline = 0;
    sl_schedule_add(&self->schedule, &(*task)->slot);
    pthread_cond_signal(&self->wake);
    pthread_mutex_unlock(&self->lock);
    *task = NULL;
}

void sl_pool_merge(sl_pool_t *self, sl_serial_group_t *group, sl_serial_group_t *into)
{
    pthread_mutex_lock(&self->lock);
    sl_schedule_merge(&self->schedule, group, into);
    pthread_mutex_unlock(&self->lock);
}

int sl_pool_fd(const sl_pool_t *self)
{
    return self->solved_fd;
}

sl_task_t *sl_pool_collect(sl_pool_t *self)
{
    eventfd_t one;
    if (eventfd_read(self->solved_fd, &one) < 0)
        return NULL;
    pthread_mutex_lock(&self->lock);
    sl_task_t *task = STAILQ_FIRST(&self->solved);
    STAILQ_REMOVE_HEAD(&self->solved, link);
    pthread_mutex_unlock(&self->lock);
    return task;
}

void sl_pool_hurry(sl_pool_t *self, int64_t due)
{
    pthread_mutex_lock(&self->lock);
    sl_schedule_hurry(&self->schedule, due);
    pthread_mutex_unlock(&self->lock);
}

sl_pool_load_t sl_pool_load(sl_pool_t *self)
{
    sl_pool_load_t load = {.cache_bytes = sl_table_cache_bytes(self->cache)};
    pthread_mutex_lock(&self->lock);
    load.waiting = self->schedule.waiting.count;
    load.solving = self->schedule.running.count;
    load.overdue_since = sl_schedule_overdue_since(&self->schedule);
    pthread_mutex_unlock(&self->lock);
    return load;
}
