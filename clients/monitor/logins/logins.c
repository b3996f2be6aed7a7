#include "clients/monitor/logins/logins.h"

#include <pthread.h>
#include <time.h>

#include "clients/monitor/logins/throttle.h"

struct sl_logins {
    const char *path;
    pthread_mutex_t hashing; /* a hash takes much memory, so they are made one at a time */

    pthread_mutex_t lock; /* guards the rest */
    sl_sessions_t sessions;
    sl_throttle_t throttle;
    bool is_file_at_fault;
};

static int64_t now_s(void)
{
    struct timespec now;
    clock_gettime(CLOCK_BOOTTIME, &now);
    return now.tv_sec;
}

/* Returns 0, -EACCES if there is no such user, or -EIO. A fault that lasts is told once. */
static int find_user(sl_logins_t *self, const char *name, sl_user_t *out)
{
    sl_users_t users = {0};
    sl_refusal_t refusal = {0};
    const bool is_at_fault = sl_users_load(self->path, &users, &refusal) < 0;
    if (is_at_fault && !self->is_file_at_fault)
        sl_say("sawline monitor: %s: %s", self->path, refusal.message);
    self->is_file_at_fault = is_at_fault;
    const sl_user_t *user = sl_users_find(&users, name);
    if (user)
        *out = *user;
    const int error = is_at_fault ? -EIO : user ? 0 : -EACCES;
    free(users.items);
    return error;
}

int sl_logins_new(const char *path, sl_logins_t **out)
{
    sl_logins_t *self = sodium_init() < 0 ? NULL : calloc(1, sizeof *self);
    if (!self) {
        sl_say("sawline monitor: out of memory");
        return -ENOMEM;
    }
    self->path = path;
    pthread_mutex_init(&self->hashing, NULL);
    pthread_mutex_init(&self->lock, NULL);
    crypto_shorthash_keygen(self->throttle.key);
    if (find_user(self, "", &(sl_user_t){0}) == -EIO) {
        sl_logins_destroy(&self);
        return -EIO;
    }
    *out = self;
    return 0;
}

void sl_logins_destroy(sl_logins_t **self)
{
    if (!*self)
        return;
    pthread_mutex_destroy(&(*self)->hashing);
    pthread_mutex_destroy(&(*self)->lock);
    free(*self);
    *self = NULL;
}

int sl_logins_enter(sl_logins_t *self, const char *name, const char *password, const char *address,
                    sl_session_t *out, int64_t *wait_s)
{
    sl_user_t user;
    pthread_mutex_lock(&self->lock);
    const int error = find_user(self, name, &user);
    const int64_t wait = error == -EIO ? 0 : sl_throttle_charge(&self->throttle, name, address, now_s());
    pthread_mutex_unlock(&self->lock);
    if (error == -EIO)
        return error;
    if (wait > 0) {
        *wait_s = wait;
        return -EAGAIN;
    }

    pthread_mutex_lock(&self->hashing);
    const bool is_right = sl_user_has_password(error ? NULL : &user, password);
    pthread_mutex_unlock(&self->hashing);
    if (!is_right)
        return -EACCES;

    pthread_mutex_lock(&self->lock);
    sl_throttle_refund(&self->throttle, name, address);
    *out = *sl_sessions_begin(&self->sessions, &user, now_s());
    pthread_mutex_unlock(&self->lock);
    return 0;
}

int sl_logins_identify(sl_logins_t *self, const char *cookie, sl_session_t *out)
{
    sl_user_t user;
    pthread_mutex_lock(&self->lock);
    sl_session_t *session = sl_sessions_use(&self->sessions, cookie, now_s());
    int error = session ? find_user(self, session->user.name, &user) : -EACCES;
    if (!error && strcmp(user.hash, session->user.hash) != 0)
        error = -EACCES;
    if (!error) {
        session->user = user;
        *out = *session;
    } else if (session && error == -EACCES) {
        sl_session_end(session);
    }
    pthread_mutex_unlock(&self->lock);
    return error;
}

void sl_logins_leave(sl_logins_t *self, const char *cookie)
{
    pthread_mutex_lock(&self->lock);
    sl_session_t *session = sl_sessions_use(&self->sessions, cookie, now_s());
    if (session)
        sl_session_end(session);
    pthread_mutex_unlock(&self->lock);
}
