#include "clients/monitor/view.h"

#include <czmq.h>
#include <pthread.h>

#include "clients/monitor/brief.h"

/* The status and the heartbeat each come at least once a second. */
enum { STALE_MS = 3000 };

struct sl_view {
    const char *control;
    int64_t started_at; /* times are on zclock_mono */

    pthread_mutex_t lock;
    sl_trend_t *trend;
    sl_writer_t status; /* the last good one */
    sl_writer_t brief;  /* made from it */
    int64_t status_at, reached_at, published_at;
    char trouble[SL_MAX_TROUBLE];
};

sl_view_t *sl_view_new(const char *control)
{
    sl_view_t *self = malloc(sizeof *self);
    sl_trend_t *trend = sl_trend_new((sl_moment_t){0, time(NULL)});
    if (!self || !trend) {
        free(self);
        sl_trend_destroy(&trend);
        return NULL;
    }
    *self = (sl_view_t){.control = control, .started_at = zclock_mono(), .trend = trend};
    pthread_mutex_init(&self->lock, NULL);
    return self;
}

void sl_view_destroy(sl_view_t **self)
{
    if (!*self)
        return;
    pthread_mutex_destroy(&(*self)->lock);
    sl_trend_destroy(&(*self)->trend);
    sl_writer_reset(&(*self)->status);
    sl_writer_reset(&(*self)->brief);
    free(*self);
    *self = NULL;
}

static sl_moment_t moment(const sl_view_t *self)
{
    return (sl_moment_t){(zclock_mono() - self->started_at) / 1000, time(NULL)};
}

static bool is_reachable(const sl_view_t *self)
{
    return !*self->trouble && self->status.buffer.size > 0 && zclock_mono() - self->status_at < STALE_MS;
}

void sl_view_take_status(sl_view_t *self, sl_bytes_t status)
{
    sl_writer_t brief = {0};
    sl_brief_write_status(status, &brief);
    pthread_mutex_lock(&self->lock);
    if (!is_reachable(self))
        self->reached_at = zclock_mono();
    sl_writer_reset(&self->brief);
    self->brief = brief;
    sl_writer_reset(&self->status);
    sl_write_raw(&self->status, status.data, status.size);
    self->status_at = zclock_mono();
    *self->trouble = '\0';
    pthread_mutex_unlock(&self->lock);
}

void sl_view_take_trouble(sl_view_t *self, const char *trouble)
{
    pthread_mutex_lock(&self->lock);
    snprintf(self->trouble, sizeof self->trouble, "%s", trouble);
    pthread_mutex_unlock(&self->lock);
}

static bool begins(sl_bytes_t topic, const char *prefix)
{
    return topic.size >= strlen(prefix) && memcmp(topic.data, prefix, strlen(prefix)) == 0;
}

void sl_view_take_published(sl_view_t *self, sl_bytes_t topic, sl_bytes_t message)
{
    pthread_mutex_lock(&self->lock);
    self->published_at = zclock_mono();
    if (begins(topic, SL_PLAN_TOPIC_PREFIX))
        sl_trend_add_plan(self->trend, message, moment(self));
    else if (begins(topic, SL_REJECT_TOPIC))
        sl_trend_add_refusal(self->trend, message, moment(self));
    pthread_mutex_unlock(&self->lock);
}

void sl_view_take_history(sl_view_t *self, sl_bytes_t report, int64_t until)
{
    pthread_mutex_lock(&self->lock);
    sl_trend_add_history(self->trend, report, until, moment(self));
    pthread_mutex_unlock(&self->lock);
}

static sl_glance_t take_glance(const sl_view_t *self, bool is_brief)
{
    const sl_bytes_t status = sl_writer_bytes(is_brief && !self->brief.failed ? &self->brief : &self->status);
    sl_glance_t glance = {.totals = sl_trend_totals(self->trend)};
    if (is_reachable(self))
        sl_write_raw(&glance.status, status.data, status.size);
    else if (*self->trouble)
        snprintf(glance.trouble, sizeof glance.trouble, "%s", self->trouble);
    else
        snprintf(glance.trouble, sizeof glance.trouble, "%s: the daemon does not answer", self->control);
    return glance;
}

sl_glance_t sl_view_glance(sl_view_t *self, bool is_brief)
{
    pthread_mutex_lock(&self->lock);
    const sl_glance_t glance = take_glance(self, is_brief);
    pthread_mutex_unlock(&self->lock);
    return glance;
}

bool sl_view_write_pieces(sl_view_t *self, const char *cutlist, sl_writer_t *out)
{
    pthread_mutex_lock(&self->lock);
    const bool is_there = sl_brief_write_pieces(sl_writer_bytes(&self->status), cutlist, out);
    pthread_mutex_unlock(&self->lock);
    return is_there;
}

/* Nil for as long as it is too early to tell. */
static void write_subscribed(const sl_view_t *self, sl_writer_t *out)
{
    const int64_t now = zclock_mono();
    const bool hears = self->published_at >= self->reached_at && now - self->published_at < STALE_MS;
    if (is_reachable(self) && (hears || now - self->reached_at >= STALE_MS))
        sl_write_bool(out, hears);
    else
        sl_write_text(out, NULL);
}

void sl_view_write(sl_view_t *self, int minutes, bool is_brief, sl_writer_t *out)
{
    pthread_mutex_lock(&self->lock);
    sl_glance_t glance = take_glance(self, is_brief);
    sl_write_member(out, "trouble");
    sl_write_text(out, *glance.trouble ? glance.trouble : NULL);
    sl_write_member(out, "subscribed");
    write_subscribed(self, out);
    sl_trend_write(self->trend, minutes, moment(self), out);
    pthread_mutex_unlock(&self->lock);

    sl_write_member(out, "status");
    if (glance.status.buffer.size == 0)
        sl_write_text(out, NULL);
    else
        sl_write_raw(out, glance.status.buffer.data, glance.status.buffer.size);
    sl_writer_reset(&glance.status);
}
