#include "clients/monitor/watch.h"

#include "clients/lib/request.h"
#include "proto/codec/token.h"

enum { TURN_MS = 500, MAX_ENDPOINT = 512 };

/* The history is read at once. It is read again when the subscription has surely begun, and then every
 * minute, for the plans that were not heard. A rejection or a spoilt piece changes it too, once its plan's
 * second is over. */
enum { TURNS_TO_SUBSCRIBE = 6, TURNS_BETWEEN_HISTORIES = 120, TURNS_AFTER_A_LOSS = 4 };

enum { MINUTE = 60, MINUTES_BY_THE_SECOND = 10 };

static int subscribe(sl_watch_t *self, const char *endpoint)
{
    if (self->subscription && strcmp(sl_link_endpoint(self->subscription), endpoint) == 0)
        return 0;
    sl_link_destroy(&self->subscription);
    const int error = sl_link_new(self->client, ZMQ_SUB, endpoint, &self->subscription);
    if (!error)
        sl_link_subscribe(self->subscription, "");
    return error;
}

int sl_watch_open(sl_watch_t *self)
{
    const int error = self->requests ? 0 : sl_link_new(self->client, ZMQ_REQ, self->control, &self->requests);
    return error || !self->publish ? error : subscribe(self, self->publish);
}

void sl_watch_close(sl_watch_t *self)
{
    sl_link_destroy(&self->requests);
    sl_link_destroy(&self->subscription);
}

static const char *tcp_port(const char *endpoint)
{
    return strncmp(endpoint, "tcp://", strlen("tcp://")) == 0 ? strrchr(endpoint, ':') : NULL;
}

static bool read_endpoint(sl_bytes_t status, const char *name, char out[MAX_ENDPOINT])
{
    const msgpack_object text = sl_token_member(sl_token_find(status, "endpoints"), name);
    if (text.type == MSGPACK_OBJECT_STR)
        snprintf(out, MAX_ENDPOINT, "%.*s", (int)text.via.str.size, text.via.str.ptr);
    return text.type == MSGPACK_OBJECT_STR;
}

static bool is_loopback(const char *endpoint)
{
    return strstr(endpoint, "://127.") || strstr(endpoint, "://[::1]");
}

/* The host that answers on one IP version cannot stand in for an address of the other. */
static bool is_on_other_ip_version(const char *publish, const char *control)
{
    const bool is_everywhere = strstr(publish, "://0.0.0.0:") || strstr(publish, "://[::]:");
    return tcp_port(control) && !strchr(publish, '[') != !strchr(control, '[') && !is_everywhere &&
           is_loopback(publish) == is_loopback(control);
}

/* The daemon names the address that it has bound. Where that is all of its addresses, or means something else
 * on this machine, the host that has just answered stands in. */
static void follow_publisher(sl_watch_t *self, sl_bytes_t status)
{
    char bound[MAX_ENDPOINT], control[MAX_ENDPOINT], reached[2 * MAX_ENDPOINT];
    if (!read_endpoint(status, "publish", bound))
        return;
    const char *port = tcp_port(bound), *end_of_host = tcp_port(self->control);
    const bool stands_in =
        port && end_of_host &&
        !(read_endpoint(status, "control", control) && is_on_other_ip_version(bound, control));
    if (stands_in)
        snprintf(reached, sizeof reached, "%.*s%s", (int)(end_of_host - self->control), self->control, port);
    subscribe(self, stands_in ? reached : bound);
}

static void note_losses(sl_watch_t *self, sl_bytes_t status)
{
    const sl_bytes_t counters = sl_token_find(status, "counters");
    const uint64_t losses =
        sl_token_member(counters, "rejected").via.u64 + sl_token_member(counters, "spoilt").via.u64;
    if (losses != self->losses && self->turns_to_history == 0) {
        self->losses = losses;
        self->turns_to_history = TURNS_AFTER_A_LOSS;
    }
}

static void poll_status(sl_watch_t *self)
{
    sl_bytes_t status;
    int error = sl_watch_open(self);
    if (!error) {
        sl_writer_t request = sl_request_new("status");
        error = sl_request_make(self->requests, &request, &status);
    }
    if (error) {
        if (!self->is_in_trouble)
            sl_client_notice(self->client, "%s; trying again", self->client->trouble);
        sl_view_take_trouble(self->view, self->client->trouble);
        sl_link_destroy(&self->requests); /* libzmq never repeats a handshake that was refused */
    } else {
        if (self->is_in_trouble)
            sl_client_notice(self->client, "%s: the daemon answers", self->control);
        if (!self->publish)
            follow_publisher(self, status);
        sl_view_take_status(self->view, status);
        note_losses(self, status);
    }
    self->is_in_trouble = error;
}

static int ask_for_report(sl_watch_t *self, const char *by, int64_t from, sl_bytes_t *reply)
{
    sl_writer_t request = sl_request_new("report");
    sl_write_member(&request, "by");
    sl_write_text(&request, by);
    sl_write_member(&request, "from_unix_ms");
    sl_write_int(&request, from * 1000);
    return sl_request_make(self->requests, &request, reply);
}

static int64_t minutes_before(int64_t second, int64_t minutes)
{
    return SL_MAX(second / MINUTE - minutes, 0) * MINUTE;
}

/* If the daemon is too old to have reports, the charts show only what is heard. */
static void read_history(sl_watch_t *self)
{
    sl_bytes_t reply;
    if (ask_for_report(self, "minute", minutes_before(time(NULL), SL_TREND_MINUTES), &reply) < 0)
        return;
    const msgpack_object end = sl_token_member(reply, "to_unix_ms");
    if (end.type != MSGPACK_OBJECT_POSITIVE_INTEGER)
        return;
    const int64_t lately = minutes_before(end.via.i64 / 1000, MINUTES_BY_THE_SECOND);
    sl_view_take_history(self->view, reply, lately);
    if (ask_for_report(self, "second", lately, &reply) == 0)
        sl_view_take_history(self->view, reply, INT64_MAX);
}

static void listen_until(sl_watch_t *self, int64_t deadline)
{
    while (self->subscription && zclock_mono() < deadline) {
        sl_bytes_t topic, message;
        const int error = sl_link_receive_by(self->subscription, deadline, &topic, &message);
        if (!error)
            sl_view_take_published(self->view, topic, message);
        else if (error != -EAGAIN)
            sl_link_destroy(&self->subscription);
    }
    zclock_sleep((int)SL_MAX(deadline - zclock_mono(), 0));
}

void sl_watch_take_turn(sl_watch_t *self)
{
    poll_status(self);
    self->good_turns = self->is_in_trouble ? 0 : self->good_turns + 1;
    const bool has_lost = self->good_turns > 0 && self->turns_to_history > 0 && --self->turns_to_history == 0;
    if (has_lost || self->good_turns == 1 || self->good_turns % TURNS_BETWEEN_HISTORIES == TURNS_TO_SUBSCRIBE)
        read_history(self);
    listen_until(self, zclock_mono() + TURN_MS);
}
