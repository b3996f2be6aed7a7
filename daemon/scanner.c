#include "daemon/scanner.h"

#include "core/limits.h"
#include "daemon/log.h"

/* libzmq announces a retry right after a disconnection, if it means to make one. */
#define RETRY_ANNOUNCED_WITHIN (100 * SL_NS_PER_MS)

typedef struct {
    zsock_t *jobs;
    zsock_t *events;
} link_t;

struct sl_scanner {
    const char *endpoint;
    link_t link;
    unsigned links_made; /* an inproc name is not free again at once */
    bool connected;
    int64_t dropped_at; /* when the link fell with no retry in sight, or SL_NEVER */
};

static void close_link(link_t *link)
{
    if (link->jobs)
        zmq_socket_monitor(zsock_resolve(link->jobs), NULL, 0);
    zsock_destroy(&link->events);
    zsock_destroy(&link->jobs);
}

/* Leaves the old link in place on failure. */
static int open_link(sl_scanner_t *self)
{
    char monitor[64];
    snprintf(monitor, sizeof monitor, "inproc://scanner-%p-%u", (void *)self, self->links_made++);
    const int events = ZMQ_EVENT_HANDSHAKE_SUCCEEDED | ZMQ_EVENT_DISCONNECTED | ZMQ_EVENT_CONNECT_RETRIED;

    link_t link = {sl_socket_new(ZMQ_SUB), sl_socket_new(ZMQ_PAIR)};
    if (!link.jobs || !link.events || zmq_setsockopt(zsock_resolve(link.jobs), ZMQ_SUBSCRIBE, "", 0) < 0 ||
        zmq_socket_monitor(zsock_resolve(link.jobs), monitor, events) < 0 ||
        zmq_connect(zsock_resolve(link.events), monitor) < 0 ||
        zmq_connect(zsock_resolve(link.jobs), self->endpoint) < 0) {
        const int error = errno;
        SL_LOG_ERROR("subscribe: cannot connect to %s: %s", self->endpoint, zmq_strerror(error));
        close_link(&link);
        return -error;
    }
    close_link(&self->link);
    self->link = link;
    self->dropped_at = SL_NEVER;
    return 0;
}

int sl_scanner_new(const char *endpoint, sl_scanner_t **out)
{
    sl_scanner_t *self = calloc(1, sizeof *self);
    if (!self)
        return -ENOMEM;
    self->endpoint = endpoint;
    const int error = open_link(self);
    if (error)
        sl_scanner_destroy(&self);
    else
        *out = self;
    return error;
}

void sl_scanner_destroy(sl_scanner_t **self)
{
    if (!*self)
        return;
    close_link(&(*self)->link);
    free(*self);
    *self = NULL;
}

zsock_t *sl_scanner_socket(const sl_scanner_t *self)
{
    return self->link.jobs;
}

static void read_events(sl_scanner_t *self)
{
    for (zmsg_t *message; (message = zmsg_recv(self->link.events)); zmsg_destroy(&message)) {
        uint16_t event;
        memcpy(&event, zframe_data(zmsg_first(message)), sizeof event);
        const bool connected = event == ZMQ_EVENT_HANDSHAKE_SUCCEEDED;
        if (connected != self->connected)
            SL_LOG_INFO("scanner %s %s", self->endpoint, connected ? "connected" : "disconnected");
        self->connected = connected;
        self->dropped_at = event == ZMQ_EVENT_DISCONNECTED ? sl_now() : SL_NEVER;
    }
}

void sl_scanner_tend(sl_scanner_t *self)
{
    read_events(self);
    const bool given_up = self->dropped_at < sl_now() - RETRY_ANNOUNCED_WITHIN;
    if (given_up && !(zsock_events(self->link.jobs) & ZMQ_POLLIN)) {
        SL_LOG_WARNING("scanner %s broke the protocol or sent an oversize frame; reconnecting",
                       self->endpoint);
        open_link(self);
    }
}

void sl_scanner_write_status(sl_scanner_t *self, sl_writer_t *out)
{
    read_events(self);
    sl_write_map(out, 2);
    sl_put_text(out, "endpoint", self->endpoint);
    sl_put_bool(out, "connected", self->connected);
}
