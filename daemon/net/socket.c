#include "daemon/net/socket.h"

#include "daemon/base/log.h"
#include "daemon/base/quota.h"
#include "daemon/config/endpoint.h"

enum {
    /* A frame above this costs its connection, so it is far above the size that gets a proper refusal. */
    MAX_FRAME = 16 * SL_MAX_MESSAGE,
    MESSAGES_KEPT_FOR_A_SLOW_PEER = 4096,
    LINGER_MS = 1000,
    KEEPALIVE_S = 5,
    DEAD_LINK_MS = 20000,
    CONNECT_TIMEOUT_MS = 2500,
};

zsock_t *sl_socket_new(int type)
{
    zsock_t *self = zsock_new(type);
    if (!self)
        return NULL;
    /* A receiver at its high-water mark can be aborted by a peer's ZMTP heartbeat. So inbound queues have no
     * mark and are always drained, and TCP finds the dead links. */
    zsock_set_rcvhwm(self, 0);
    zsock_set_tcp_keepalive(self, 1);
    zsock_set_tcp_keepalive_idle(self, KEEPALIVE_S);
    zsock_set_tcp_keepalive_intvl(self, KEEPALIVE_S);
    zsock_set_tcp_keepalive_cnt(self, 3);
    /* TCP sends data, and the request for a connection, again at ever longer intervals, and so would sleep
     * through the end of an outage. Only links that the daemon makes itself are given up: a client that
     * merely listens would never learn that it has to connect again. */
    if (type == ZMQ_SUB)
        zsock_set_tcp_maxrt(self, DEAD_LINK_MS);
    zsock_set_connect_timeout(self, CONNECT_TIMEOUT_MS);

    zsock_set_maxmsgsize(self, MAX_FRAME);
    zsock_set_sndhwm(self, MESSAGES_KEPT_FOR_A_SLOW_PEER);
    zsock_set_rcvtimeo(self, 0);
    zsock_set_sndtimeo(self, 0);
    zsock_set_linger(self, type == ZMQ_PUB || type == ZMQ_XPUB || type == ZMQ_ROUTER ? LINGER_MS : 0);
    if (type == ZMQ_ROUTER) {
        zsock_set_router_mandatory(self, 1);
        zsock_set_router_handover(self, 1);
    }
    return self;
}

bool sl_watched_open(sl_watched_t *self, int type, const char *endpoint, int events)
{
    static unsigned opened; /* an inproc name is not free again at once */
    char monitor[32];
    snprintf(monitor, sizeof monitor, "inproc://events-%u", opened++);
    *self = (sl_watched_t){sl_socket_new(type), sl_socket_new(ZMQ_PAIR)};
    if (!self->socket || !self->events)
        return false;
    zsock_set_ipv6(self->socket, sl_endpoint_is_ipv6(endpoint));
    return zmq_socket_monitor(zsock_resolve(self->socket), monitor, events) == 0 &&
           zmq_connect(zsock_resolve(self->events), monitor) == 0;
}

void sl_watched_close(sl_watched_t *self)
{
    if (self->socket)
        zmq_socket_monitor(zsock_resolve(self->socket), NULL, 0);
    zsock_destroy(&self->events);
    zsock_destroy(&self->socket);
}

int sl_watched_next_event(sl_watched_t *self, int *value)
{
    uint16_t event = 0;
    zmsg_t *message = zmsg_recv(self->events);
    if (message) {
        const byte *data = zframe_data(zmsg_first(message));
        memcpy(&event, data, sizeof event);
        memcpy(value, data + sizeof event, sizeof *value);
    }
    zmsg_destroy(&message);
    return event;
}

static void free_data(void *data, void *hint)
{
    (void)hint;
    free(data);
}

/* The buffer is handed over, not copied: a plan can be megabytes. */
void sl_socket_publish(zsock_t *self, const char *topic, sl_writer_t *message)
{
    zmq_msg_t frame;
    if (message->failed ||
        zmq_msg_init_data(&frame, message->buffer.data, message->buffer.size, free_data, NULL) < 0) {
        SL_LOG_ERROR("out of memory: dropped a message on %s", topic);
    } else {
        msgpack_sbuffer_release(&message->buffer);
        if (zstr_sendm(self, topic) < 0 || zmq_msg_send(&frame, zsock_resolve(self), 0) < 0)
            SL_LOG_ERROR("cannot publish on %s: %s", topic, zmq_strerror(errno));
        zmq_msg_close(&frame);
    }
    sl_writer_reset(message);
}

sl_bytes_t sl_payload(zmsg_t *message)
{
    zframe_t *frame = zmsg_last(message);
    return (sl_bytes_t){(const char *)zframe_data(frame), zframe_size(frame)};
}

/* This property is what ZMQ_SRCFD reads, for which czmq has no call. */
int sl_connection_of(zmsg_t *message)
{
    const char *fd = zframe_meta(zmsg_last(message), "__fd");
    return fd ? (int)strtol(fd, NULL, 10) : -1;
}

int sl_source_of(zmsg_t *message)
{
    const int fd = sl_connection_of(message);
    return SL_MAX(fd, 0) % SL_SOURCES;
}
