/* PUB is only the fast path. Whatever it shows to be missing, by a gap or by a heartbeat, is fetched. */
#include "clients/lib/station.h"

#include <inttypes.h>

#include "clients/lib/request.h"
#include "proto/token.h"

enum { PLANS_PER_FETCH = 32, POLL_MS = 100 };

struct sl_station_client {
    sl_client_t *client;
    sl_station_settings_t settings;
    sl_link_t *publish, *control;
    int64_t seq;       /* of the last plan handed out; negative until the start is known */
    int64_t published; /* the last seq heard on `publish`, or -1 */
    bool behind;       /* the journal may hold plans after seq */
    bool hearing;
    sl_writer_t fetched; /* a copy, since an ack ends the life of a reply */
    sl_bytes_t unread;   /* of its plans */
};

static int open_links(sl_station_client_t *self)
{
    const sl_station_settings_t *settings = &self->settings;
    int error = settings->control ? sl_link_new(self->client, ZMQ_REQ, settings->control, &self->control) : 0;
    if (!error && settings->publish)
        error = sl_link_new(self->client, ZMQ_SUB, settings->publish, &self->publish);
    if (self->publish) {
        char topic[SL_MAX_TOPIC];
        snprintf(topic, sizeof topic, SL_PLAN_TOPIC_FORMAT, settings->name);
        sl_link_subscribe(self->publish, topic);
        sl_link_subscribe(self->publish, SL_HEARTBEAT_TOPIC);
    }
    return error;
}

int sl_station_client_new(sl_client_t *client, const sl_station_settings_t *settings,
                          sl_station_client_t **out)
{
    sl_station_client_t *self = malloc(sizeof *self);
    if (!self) {
        snprintf(client->trouble, sizeof client->trouble, "out of memory");
        return -ENOMEM;
    }
    *self = (sl_station_client_t){.client = client,
                                  .settings = *settings,
                                  .seq = settings->after,
                                  .published = -1,
                                  .behind = settings->control != NULL};
    const int error = open_links(self);
    if (error)
        sl_station_client_destroy(&self);
    else
        *out = self;
    return error;
}

void sl_station_client_destroy(sl_station_client_t **self)
{
    if (!*self)
        return;
    sl_link_destroy(&(*self)->publish);
    sl_link_destroy(&(*self)->control);
    sl_writer_reset(&(*self)->fetched);
    free(*self);
    *self = NULL;
}

/* Returns -1 if the map has no such count. */
static int64_t count_in(sl_bytes_t map, const char *key)
{
    const msgpack_object count = sl_token_member(map, key);
    return count.type == MSGPACK_OBJECT_POSITIVE_INTEGER && count.via.i64 >= 0 ? count.via.i64 : -1;
}

/* Going on would skip new plans, or take them for old ones. */
static int journal_replaced(const sl_link_t *link, int64_t last, int64_t expected)
{
    return sl_link_fail(link, -ESTALE,
                        "the daemon's last plan is %" PRId64 ", before %" PRId64
                        ": has its journal been replaced?",
                        last, expected);
}

static void skip_to(sl_station_client_t *self, int64_t seq)
{
    if (self->seq >= 0 && seq > self->seq)
        sl_client_notice(self->client, "%s: missed plans %" PRId64 " to %" PRId64 "%s", self->settings.name,
                         self->seq + 1, seq, self->control ? ", which the journal no longer holds" : "");
    self->seq = seq;
}

static sl_writer_t request_about(const sl_station_client_t *self, const char *op, const char *seq_key)
{
    sl_writer_t request = sl_request_new(op);
    sl_write_member(&request, "station");
    sl_write_text(&request, self->settings.name);
    sl_write_member(&request, seq_key);
    sl_write_int(&request, SL_MAX(self->seq, 0));
    return request;
}

static int ask_for_plans(sl_station_client_t *self, int limit, sl_bytes_t *reply)
{
    sl_writer_t request = request_about(self, "fetch", "after");
    sl_write_member(&request, "limit");
    sl_write_int(&request, limit);
    return sl_request_make(self->control, &request, reply);
}

static int find_start(sl_station_client_t *self)
{
    sl_bytes_t reply;
    const int error = ask_for_plans(self, 0, &reply);
    if (error)
        return error;
    self->seq = count_in(reply, "last_acknowledged");
    return self->seq < 0 ? sl_link_fail(self->control, -EBADMSG, "the reply has no last_acknowledged") : 0;
}

static int fetch(sl_station_client_t *self)
{
    sl_bytes_t reply;
    const int error = ask_for_plans(self, PLANS_PER_FETCH, &reply);
    if (error)
        return error;

    sl_bytes_t plans = sl_token_find(reply, "plans");
    msgpack_object head;
    if (!sl_token_next(&plans, &head) || head.type != MSGPACK_OBJECT_ARRAY)
        return sl_link_fail(self->control, -EBADMSG, "the reply has no plans");
    if (count_in(reply, "last_seq") < self->seq)
        return journal_replaced(self->control, count_in(reply, "last_seq"), self->seq);
    self->behind = head.via.array.size > 0;
    if (!self->behind && self->published > self->seq)
        skip_to(self, self->published);
    sl_writer_reset(&self->fetched);
    if (self->behind)
        sl_write_raw(&self->fetched, plans.data, plans.size);
    self->unread = sl_writer_bytes(&self->fetched);
    return self->fetched.failed ? sl_link_fail(self->control, -ENOMEM, "out of memory") : 0;
}

/* Returns 1 if the plan is to be handed out. */
static int take(sl_station_client_t *self, const sl_link_t *link, sl_bytes_t plan)
{
    const int64_t seq = count_in(plan, "seq");
    if (seq < 1)
        return sl_link_fail(link, -EBADMSG, "a plan has no seq");
    if (seq <= self->seq)
        return 0;
    skip_to(self, seq - 1);
    self->seq = seq;
    return 1;
}

/* A saw outlasts its daemon: silence is reported, and waited out. */
static int receive(sl_station_client_t *self, sl_bytes_t *topic, sl_bytes_t *body)
{
    int error = sl_link_receive(self->publish, topic, body);
    if (error == -EAGAIN) {
        sl_client_notice(self->client, "%s: no heartbeat from %s; still waiting", self->settings.name,
                         self->settings.publish);
        self->hearing = false;
    }
    while (error == -EAGAIN)
        error = sl_link_receive(self->publish, topic, body);
    if (!error && !self->hearing)
        sl_client_notice(self->client, "%s: listening to %s", self->settings.name, self->settings.publish);
    self->hearing = !error;
    return error;
}

static int listen_once(sl_station_client_t *self, sl_bytes_t *body)
{
    sl_bytes_t topic;
    const int error = receive(self, &topic, body);
    if (error)
        return error;
    const bool is_plan =
        !sl_str_equals((msgpack_object_str){(uint32_t)topic.size, topic.data}, SL_HEARTBEAT_TOPIC);
    const int64_t seq = count_in(*body, is_plan ? "seq" : self->settings.name);
    if (seq < 0 && !is_plan)
        return sl_link_fail(self->publish, -ENOENT, "the daemon has no station %s", self->settings.name);
    if (seq >= 0 && seq < self->published)
        return journal_replaced(self->publish, seq, self->published);
    self->published = seq;

    self->behind = self->control && seq - is_plan > self->seq;
    if (self->behind)
        return 0;
    if (is_plan)
        return take(self, self->publish, *body);
    skip_to(self, SL_MAX(seq, self->seq));
    return 0;
}

/* Returns 1 and a plan, 0 to be called again, or a negative errno. */
static int step(sl_station_client_t *self, sl_bytes_t *plan)
{
    if (self->unread.size > 0) {
        *plan = sl_token_take_value(&self->unread);
        return take(self, self->control, *plan);
    }
    if (self->behind)
        return self->seq < 0 ? find_start(self) : fetch(self);
    if (self->publish)
        return listen_once(self, plan);
    zclock_sleep(POLL_MS);
    return fetch(self);
}

int sl_station_client_next(sl_station_client_t *self, sl_bytes_t *plan)
{
    int result = 0;
    while (result == 0)
        result = step(self, plan);
    return SL_MIN(result, 0);
}

int sl_station_client_ack(sl_station_client_t *self, bool cut)
{
    sl_writer_t request = request_about(self, "ack", "seq");
    sl_write_member(&request, "result");
    sl_write_text(&request, cut ? "cut" : "rejected");
    sl_bytes_t reply;
    return sl_request_make(self->control, &request, &reply);
}
