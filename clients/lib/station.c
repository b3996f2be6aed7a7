/* A saw's side of the line. PUB is only the fast path: whatever it shows to be missing, by a gap or by a
 * heartbeat, is fetched. */
#include <inttypes.h>

#include "clients/lib/message.h"
#include "clients/lib/request.h"
#include "proto/codec/token.h"

enum { PLANS_PER_FETCH = 32, POLL_MS = 100 };

struct sawline_station {
    sl_client_t *client;
    msgpack_zone zone; /* holds the name */
    const char *name;
    sl_link_t *publish, *control;
    int64_t seq;       /* of the last plan handed out; negative until the start is known */
    int64_t published; /* the last seq heard on `publish`, or -1 */
    bool behind;       /* the journal may hold plans after seq */
    enum { UNTRIED, HEARD, SILENT } hearing;
    int64_t heard_at, fetched_at;
    sl_writer_t fetched; /* a copy, since an ack ends the life of a reply */
    sl_bytes_t unread;   /* of its plans */
};

static int open_links(sawline_station_t *self, const char *control, const char *publish)
{
    /* A default beside a given address could be another line's daemon, with plans for other boards. */
    if (!control && !publish)
        return open_links(self, SL_DEFAULT_CONTROL, SL_DEFAULT_PUBLISH);
    int error = control ? sl_link_new(self->client, ZMQ_REQ, control, &self->control) : 0;
    if (!error && publish)
        error = sl_link_new(self->client, ZMQ_SUB, publish, &self->publish);
    if (self->publish) {
        char topic[SL_MAX_TOPIC];
        snprintf(topic, sizeof topic, SL_PLAN_TOPIC_FORMAT, self->name);
        sl_link_subscribe(self->publish, topic);
        sl_link_subscribe(self->publish, SL_HEARTBEAT_TOPIC);
    }
    self->behind = self->control != NULL;
    return error;
}

int sawline_station_new(sawline_client_t *client, const char *name, const char *control, const char *publish,
                        sawline_station_t **out)
{
    sawline_station_t *self = malloc(sizeof *self);
    if (self)
        *self = (sawline_station_t){.client = client, .seq = -1, .published = -1, .heard_at = zclock_mono()};
    if (!self || !msgpack_zone_init(&self->zone, SL_MAX_TOPIC)) {
        free(self);
        return SL_CLIENT_NO_MEMORY(client);
    }
    int error = sl_client_read(client, "the station's name", sl_read_station, name, &self->zone, &self->name);
    if (!error)
        error = open_links(self, control, publish);
    if (error)
        sawline_station_destroy(&self);
    else
        *out = self;
    return error;
}

void sawline_station_destroy(sawline_station_t **self)
{
    if (!*self)
        return;
    sl_link_destroy(&(*self)->publish);
    sl_link_destroy(&(*self)->control);
    sl_writer_reset(&(*self)->fetched);
    msgpack_zone_destroy(&(*self)->zone);
    free(*self);
    *self = NULL;
}

static void go_on_after(sawline_station_t *self, int64_t seq)
{
    self->seq = seq;
    self->unread.size = 0;
    self->behind = self->control != NULL;
}

int sawline_station_set_after(sawline_station_t *self, int64_t seq)
{
    if (seq < 0 || !self->control)
        return sl_client_fail(self->client, -EINVAL,
                              "after must be 0 or more, and needs the control endpoint");
    go_on_after(self, seq);
    return 0;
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

static void skip_to(sawline_station_t *self, int64_t seq)
{
    if (self->seq >= 0 && seq > self->seq)
        sl_client_notice(self->client, "%s: missed plans %" PRId64 " to %" PRId64 "%s", self->name,
                         self->seq + 1, seq, self->control ? ", which the journal no longer holds" : "");
    self->seq = seq;
}

static sl_writer_t request_about(const sawline_station_t *self, const char *op, const char *seq_key,
                                 int64_t seq)
{
    sl_writer_t request = sl_request_new(op);
    sl_write_member(&request, "station");
    sl_write_text(&request, self->name);
    sl_write_member(&request, seq_key);
    sl_write_int(&request, seq);
    return request;
}

static int ask_for_plans(sawline_station_t *self, int limit, sl_bytes_t *reply)
{
    sl_writer_t request = request_about(self, "fetch", "after", SL_MAX(self->seq, 0));
    sl_write_member(&request, "limit");
    sl_write_int(&request, limit);
    return sl_request_make(self->control, &request, reply);
}

static int find_start(sawline_station_t *self)
{
    sl_bytes_t reply;
    const int error = ask_for_plans(self, 0, &reply);
    if (error)
        return error;
    self->seq = count_in(reply, "last_acknowledged");
    return self->seq < 0 ? sl_link_fail(self->control, -EBADMSG, "the reply has no last_acknowledged") : 0;
}

static int fetch(sawline_station_t *self)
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
    self->fetched_at = zclock_mono();
    self->behind = head.via.array.size > 0;
    if (!self->behind && self->published > self->seq)
        skip_to(self, self->published);
    sl_writer_reset(&self->fetched);
    if (self->behind)
        sl_write_raw(&self->fetched, plans.data, plans.size);
    self->unread = sl_writer_bytes(&self->fetched);
    return self->fetched.failed ? SL_CLIENT_NO_MEMORY(self->client) : 0;
}

/* Returns 1 if the plan is to be handed out. */
static int take(sawline_station_t *self, const sl_link_t *link, sl_bytes_t plan)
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
static void note_hearing(sawline_station_t *self, bool heard)
{
    const char *endpoint = sl_link_endpoint(self->publish);
    if (heard) {
        if (self->hearing != HEARD)
            sl_client_notice(self->client, "%s: listening to %s", self->name, endpoint);
        self->hearing = HEARD;
        self->heard_at = zclock_mono();
    } else if (self->hearing != SILENT && zclock_mono() - self->heard_at >= self->client->timeout_ms) {
        sl_client_notice(self->client, "%s: no heartbeat from %s; still waiting", self->name, endpoint);
        self->hearing = SILENT;
    }
}

static int listen_once(sawline_station_t *self, int64_t until, sl_bytes_t *body)
{
    sl_bytes_t topic;
    const int error = sl_link_receive_by(self->publish, until, &topic, body);
    note_hearing(self, !error);
    if (error)
        return error == -EAGAIN ? 0 : error;
    const bool is_plan =
        !sl_str_equals((msgpack_object_str){(uint32_t)topic.size, topic.data}, SL_HEARTBEAT_TOPIC);
    const int64_t seq = count_in(*body, is_plan ? "seq" : self->name);
    if (seq < 0 && !is_plan)
        return sl_link_fail(self->publish, -ENOENT, "the daemon has no station %s", self->name);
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
static int step(sawline_station_t *self, int64_t deadline, sl_bytes_t *plan)
{
    if (self->unread.size > 0) {
        *plan = sl_token_take_value(&self->unread);
        return take(self, self->control, *plan);
    }
    /* An idle saw asks now and then too, since the daemon prefers those that it has heard from. */
    const int64_t now = zclock_mono(), interval = self->publish ? self->client->timeout_ms : POLL_MS;
    const int64_t fetch_at = (self->control ? self->fetched_at : now) + interval;
    if (self->behind || now >= fetch_at)
        return self->seq < 0 ? find_start(self) : fetch(self);
    if (self->publish)
        return listen_once(self, SL_MIN(fetch_at, deadline), plan);
    zclock_sleep((int)SL_MAX(SL_MIN(fetch_at, deadline) - now, 0));
    return 0;
}

int sawline_station_next(sawline_station_t *self, int wait_ms, sawline_message_t **plan)
{
    const int64_t deadline = wait_ms < 0 ? INT64_MAX : zclock_mono() + wait_ms;
    sl_bytes_t bytes = {0};
    int result;
    self->client->give_up_at = deadline;
    do
        result = step(self, deadline, &bytes);
    while (result == 0 && (self->unread.size > 0 || self->behind || zclock_mono() < deadline));
    self->client->give_up_at = 0;

    if (result == 0)
        return sl_client_fail(self->client, -ETIMEDOUT, "%s: no plan yet", self->name);
    if (result < 0)
        return (result == -EAGAIN || result == -EBUSY) && zclock_mono() >= deadline ? -ETIMEDOUT : result;
    const int error = sl_client_copy_message(self->client, bytes, plan);
    if (error)
        go_on_after(self, self->seq - 1);
    return error;
}

int sawline_station_keep_contact(sawline_station_t *self)
{
    if (!self->control)
        return sl_client_fail(self->client, -EINVAL, "contact needs the control endpoint");
    return ask_for_plans(self, 0, &(sl_bytes_t){0});
}

static sl_writer_t begin_ack(const sawline_station_t *self, const sawline_message_t *plan, const char *result)
{
    sl_writer_t request = request_about(self, "ack", "seq", count_in(sl_message_bytes(plan), "seq"));
    sl_write_member(&request, "result");
    sl_write_text(&request, result);
    return request;
}

/* Frees the request. */
static int send_ack(sawline_station_t *self, const sawline_message_t *plan, sl_writer_t *request)
{
    const char *station = sawline_value_text(sawline_message_member(plan, "station"));
    if (self->control && station && strcmp(station, self->name) == 0)
        return sl_request_make(self->control, request, &(sl_bytes_t){0});
    sl_writer_reset(request);
    return self->control ? sl_client_fail(self->client, -EINVAL, "this is not a plan for %s", self->name)
                         : sl_client_fail(self->client, -EINVAL, "an ack needs the control endpoint");
}

int sawline_station_ack_spoilt(sawline_station_t *self, const sawline_message_t *plan,
                               const size_t *placements, size_t count)
{
    sl_writer_t request = begin_ack(self, plan, "cut");
    if (count > 0) {
        sl_write_member(&request, "spoilt");
        sl_write_array(&request, count);
    }
    for (size_t i = 0; i < count; i++)
        sl_write_int(&request, (int64_t)placements[i]);
    return send_ack(self, plan, &request);
}

/* A reason that is not UTF-8 would make the whole message malformed, so it ends where it goes wrong. */
int sawline_station_reject(sawline_station_t *self, const sawline_message_t *plan, const char *reason,
                           bool board_at_fault)
{
    sl_writer_t request = begin_ack(self, plan, "rejected");
    if (reason) {
        sl_write_member(&request, "reason");
        msgpack_pack_str_with_body(SL_PACKER(&request), reason, sl_utf8_prefix(reason, strlen(reason)));
    }
    sl_write_member(&request, "board_at_fault");
    sl_write_bool(&request, board_at_fault);
    return send_ack(self, plan, &request);
}

int sawline_station_ack(sawline_station_t *self, const sawline_message_t *plan, sawline_result_t result)
{
    if (result != SAWLINE_CUT && result != SAWLINE_REJECTED)
        return sl_client_fail(self->client, -EINVAL, "the result must be SAWLINE_CUT or SAWLINE_REJECTED");
    return result == SAWLINE_CUT ? sawline_station_ack_spoilt(self, plan, NULL, 0)
                                 : sawline_station_reject(self, plan, NULL, false);
}
