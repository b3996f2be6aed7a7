/* Each link has a libzmq context of its own. czmq's is never started, since that takes over the host
 * program's SIGINT and SIGTERM; its setters and messages work on plain sockets. */
#include "clients/lib/link.h"

#include <pthread.h>

#include "clients/lib/family.h"
#include "clients/lib/probe.h"
#include "clients/lib/scanner_auth.h"
#include "core/base/geometry.h"

enum {
    HANDSHAKE_EVENTS = ZMQ_EVENT_HANDSHAKE_SUCCEEDED | ZMQ_EVENT_HANDSHAKE_FAILED_AUTH |
                       ZMQ_EVENT_HANDSHAKE_FAILED_PROTOCOL | ZMQ_EVENT_HANDSHAKE_FAILED_NO_DETAIL |
                       ZMQ_EVENT_DISCONNECTED,
    /* A server that cannot read a client's greeting just hangs up. So does one that dies, but only once. */
    HANG_UPS_THAT_MEAN_NO = 5,
    KEEPALIVE_IDLE_S = 2,
    KEEPALIVE_INTERVAL_S = 1,
    /* TCP doubles its pause at each try, so it would sleep on long after a cable is back. These start afresh.
     */
    DEAD_LINK_MS = 5000,
    CONNECT_TIMEOUT_MS = 2000,
    LOOKUP_INTERVAL_MS = 1000,
    /* A hung saw or a flood must not fill the memory. The daemon sends no ZMTP heartbeats, so a mark is safe.
     */
    MOST_UNREAD = 1000,
};

struct sl_link {
    sl_client_t *client;
    bool binds;
    bool asks;
    void *context;
    void *socket;
    void *monitor;
    void *auth;  /* only where the link is a CURVE server */
    void *probe; /* since the last hang-up */
    sl_family_t family;
    int64_t looked_up_at;
    enum { INTACT, BROKEN, REPLACED } connection; /* that the last message went out on */
    zmsg_t *received;
    int hang_ups;
    bool unknown_key;
    char endpoint[];
};

int sl_link_fail(const sl_link_t *self, int error, const char *format, ...)
{
    char text[512];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    return sl_client_fail(self->client, error, "%s: %s", self->endpoint, text);
}

static int fail_with_errno(const sl_link_t *self)
{
    const int cause = errno;
    sl_link_fail(self, -cause, "%s", zmq_strerror(cause));
    return -cause;
}

static void configure(void *socket, int type, int timeout_ms)
{
    zsock_set_rcvhwm(socket, MOST_UNREAD);
    zsock_set_rcvtimeo(socket, 0);
    zsock_set_sndtimeo(socket, type == ZMQ_XPUB ? timeout_ms : 0); /* an XPUB cannot be polled for room */
    /* A subscriber never sends, so nothing else would tell it that the daemon's machine has restarted. */
    zsock_set_tcp_keepalive(socket, 1);
    zsock_set_tcp_keepalive_idle(socket, KEEPALIVE_IDLE_S);
    zsock_set_tcp_keepalive_intvl(socket, KEEPALIVE_INTERVAL_S);
    zsock_set_tcp_maxrt(socket, DEAD_LINK_MS);
    zsock_set_connect_timeout(socket, CONNECT_TIMEOUT_MS);
    /* Messages are neither queued for a daemon that is not there, nor dropped, nor lost at exit. */
    zsock_set_immediate(socket, type == ZMQ_PUSH || type == ZMQ_REQ);
    zsock_set_linger(socket, type == ZMQ_PUSH || type == ZMQ_XPUB ? timeout_ms : 0);
    if (type == ZMQ_XPUB)
        zsock_set_xpub_nodrop(socket, 1);
    if (type == ZMQ_REQ) { /* may ask again, and never takes a late reply for the new one */
        zsock_set_req_relaxed(socket, 1);
        zsock_set_req_correlate(socket, 1);
    }
}

static bool watch_handshakes(sl_link_t *self)
{
    const char *address = "inproc://handshakes";
    if (zmq_socket_monitor(self->socket, address, HANDSHAKE_EVENTS) < 0 ||
        !(self->monitor = zmq_socket(self->context, ZMQ_PAIR)))
        return false;
    zsock_set_rcvtimeo(self->monitor, 0);
    zsock_set_rcvhwm(self->monitor, 0);
    return zmq_connect(self->monitor, address) == 0;
}

/* The first context sets up libzmq's transports and the last tears them down, with no lock between the two.
 * One that is never used or ended keeps the links of different threads out of that race. */
static void hold_transports(void)
{
    static void *volatile context;
    context = zmq_ctx_new();
    (void)context;
}

static void choose_family(sl_link_t *self)
{
    self->family = sl_family_of(self->endpoint, self->binds);
    self->looked_up_at = zclock_mono();
    zsock_set_ipv6(self->socket, self->family == SL_FAMILY_IPV6);
}

static bool open_socket(sl_link_t *self, int type)
{
    static pthread_once_t held = PTHREAD_ONCE_INIT;
    pthread_once(&held, hold_transports);
    const sl_client_t *client = self->client;
    if (!(self->context = zmq_ctx_new()))
        return false;
    zmq_ctx_set(self->context, ZMQ_BLOCKY, false);
    if (!(self->socket = zmq_socket(self->context, type)) || !watch_handshakes(self))
        return false;
    configure(self->socket, type, client->timeout_ms);
    choose_family(self);
    if (sl_key_is_set(&client->server_key) && self->binds) {
        if (!(self->auth = sl_scanner_auth_new(self->context)))
            return false;
        sl_key_act_as_server(self->socket, &client->key);
    } else if (sl_key_is_set(&client->server_key)) {
        sl_key_act_as_client(self->socket, &client->key, &client->server_key);
    }
    return (self->binds ? zmq_bind : zmq_connect)(self->socket, self->endpoint) == 0;
}

int sl_link_new(sl_client_t *client, int type, const char *endpoint, sl_link_t **out)
{
    const size_t endpoint_size = strlen(endpoint) + 1;
    sl_link_t *self = calloc(1, sizeof *self + endpoint_size);
    if (!self)
        return SL_CLIENT_NO_MEMORY(client);
    self->client = client;
    self->binds = type == ZMQ_XPUB;
    self->asks = type == ZMQ_REQ;
    memcpy(self->endpoint, endpoint, endpoint_size);
    if (open_socket(self, type)) {
        *out = self;
        return 0;
    }
    const int error = errno == EINVAL || errno == EPROTONOSUPPORT
                          ? sl_link_fail(self, -EINVAL, "an endpoint is tcp://HOST:PORT or ipc://PATH")
                          : fail_with_errno(self);
    sl_link_destroy(&self);
    return error;
}

void sl_link_destroy(sl_link_t **self)
{
    sl_link_t *link = *self;
    if (!link)
        return;
    if (link->socket)
        zmq_socket_monitor(link->socket, NULL, 0);
    void *const sockets[] = {link->socket, link->monitor, link->auth, link->probe};
    for (size_t i = 0; i < sizeof sockets / sizeof *sockets; i++)
        if (sockets[i])
            zmq_close(sockets[i]);
    while (link->context && zmq_ctx_term(link->context) < 0 && errno == EINTR)
        continue;
    zmsg_destroy(&link->received);
    free(link);
    *self = NULL;
}

const char *sl_link_endpoint(const sl_link_t *self)
{
    return self->endpoint;
}

sl_client_t *sl_link_client(const sl_link_t *self)
{
    return self->client;
}

void sl_link_subscribe(sl_link_t *self, const char *topic)
{
    zsock_set_subscribe(self->socket, topic);
}

/* A forwarder hangs up too while its daemon is away, so a hang-up counts only if a daemon is there. */
static void weigh_hang_up(sl_link_t *self)
{
    const bool counts = self->binds || sl_probe_end(&self->probe);
    self->hang_ups = counts ? SL_MIN(self->hang_ups + 1, HANG_UPS_THAT_MEAN_NO) : 1;
    if (!self->binds)
        self->probe = sl_probe_new(self->context, self->endpoint, self->family == SL_FAMILY_IPV6);
}

static void follow_handshakes(sl_link_t *self)
{
    if (self->auth)
        sl_scanner_auth_serve(self->auth, &self->client->server_key);
    bool hung_up = false; /* several that have waited here count as one, since one probe saw them all */
    for (zmsg_t *report; (report = zmsg_recv(self->monitor)); zmsg_destroy(&report)) {
        uint16_t event;
        memcpy(&event, zframe_data(zmsg_first(report)), sizeof event);
        if (event == ZMQ_EVENT_DISCONNECTED) {
            self->connection = BROKEN;
            continue;
        }
        self->unknown_key = event == ZMQ_EVENT_HANDSHAKE_FAILED_AUTH;
        hung_up = event == ZMQ_EVENT_HANDSHAKE_FAILED_NO_DETAIL;
        if (hung_up)
            continue;
        sl_probe_end(&self->probe);
        /* libzmq does not try again after a failure whose cause it knows. */
        self->hang_ups = event == ZMQ_EVENT_HANDSHAKE_SUCCEEDED ? 0 : HANG_UPS_THAT_MEAN_NO;
        if (event == ZMQ_EVENT_HANDSHAKE_SUCCEEDED && self->connection == BROKEN)
            self->connection = REPLACED;
    }
    if (hung_up)
        weigh_hang_up(self);
}

/* A name that did not resolve at first, as at boot, may turn out to need IPv6. */
static bool look_up_again(sl_link_t *self)
{
    if (self->family != SL_FAMILY_UNKNOWN || zclock_mono() < self->looked_up_at + LOOKUP_INTERVAL_MS)
        return true;
    choose_family(self);
    if (self->family != SL_FAMILY_IPV6)
        return true;
    zmq_disconnect(self->socket, self->endpoint);
    return zmq_connect(self->socket, self->endpoint) == 0;
}

static int refused(const sl_link_t *self)
{
    const sl_client_t *client = self->client;
    if (self->binds)
        return sl_link_fail(self, -EACCES,
                            "the handshake was refused: what connected has other keys than those given");
    if (self->unknown_key)
        return sl_link_fail(self, -EACCES, "the handshake was refused: the daemon does not admit the key %s",
                            client->key.public_key.text);
    return sl_link_fail(self, -EACCES, "the handshake was refused: %s",
                        sl_key_is_set(&client->server_key)
                            ? "the server key is not the daemon's, or this socket takes no keys"
                            : "the daemon needs keys, or this is another kind of socket");
}

/* Anyone can knock at a link that binds, so there a failed handshake only explains a timeout. */
static int await(sl_link_t *self, short event, int64_t deadline)
{
    zmq_pollitem_t items[] = {
        {self->socket, 0, event, 0}, {self->monitor, 0, ZMQ_POLLIN, 0}, {self->auth, 0, ZMQ_POLLIN, 0}};
    for (;;) {
        const int64_t left = deadline - zclock_mono();
        const int64_t wait = self->family == SL_FAMILY_UNKNOWN ? SL_MIN(left, LOOKUP_INTERVAL_MS) : left;
        if (zmq_poll(items, self->auth ? 3 : 2, SL_MAX(wait, 0)) < 0 && errno != EINTR)
            return fail_with_errno(self);
        follow_handshakes(self);
        if (items[0].revents & event)
            return 0;
        if (self->hang_ups == HANG_UPS_THAT_MEAN_NO && (!self->binds || left <= 0))
            return refused(self);
        if (!look_up_again(self))
            return fail_with_errno(self);
        const bool reply_is_lost = self->asks && event == ZMQ_POLLIN && self->connection == REPLACED;
        if (left <= 0 || reply_is_lost)
            return sl_link_fail(self, -EAGAIN, "the daemon does not answer");
    }
}

int sl_link_send(sl_link_t *self, sl_bytes_t message)
{
    const int error = await(self, ZMQ_POLLOUT, zclock_mono() + self->client->timeout_ms);
    self->connection = INTACT;
    while (!error && zmq_send(self->socket, message.data, message.size, 0) < 0)
        if (errno != EINTR)
            return fail_with_errno(self);
    return error;
}

static sl_bytes_t bytes_of(zframe_t *frame)
{
    return (sl_bytes_t){(const char *)zframe_data(frame), zframe_size(frame)};
}

int sl_link_receive_by(sl_link_t *self, int64_t deadline, sl_bytes_t *topic, sl_bytes_t *message)
{
    zmsg_destroy(&self->received);
    while (!(self->received = zmsg_recv(self->socket))) { /* a REQ wakes for a late reply, and drops it */
        const int error = await(self, ZMQ_POLLIN, deadline);
        if (error)
            return error;
    }
    if (topic)
        *topic = bytes_of(zmsg_first(self->received));
    *message = bytes_of(zmsg_last(self->received));
    return 0;
}

int sl_link_receive(sl_link_t *self, sl_bytes_t *message)
{
    return sl_link_receive_by(self, zclock_mono() + self->client->timeout_ms, NULL, message);
}
