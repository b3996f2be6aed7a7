#include "daemon/socket.h"

#include "daemon/log.h"

enum {
    /* A frame above this costs its connection, so it is far above the size that gets a proper refusal. */
    MAX_FRAME = 16 * SL_MAX_MESSAGE,
    MESSAGES_KEPT_FOR_A_SLOW_PEER = 4096,
    LINGER_MS = 1000,
    KEEPALIVE_S = 5,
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

    zsock_set_maxmsgsize(self, MAX_FRAME);
    zsock_set_sndhwm(self, MESSAGES_KEPT_FOR_A_SLOW_PEER);
    zsock_set_rcvtimeo(self, 0);
    zsock_set_sndtimeo(self, 0);
    zsock_set_linger(self, type == ZMQ_PUB || type == ZMQ_ROUTER ? LINGER_MS : 0);
    if (type == ZMQ_ROUTER) {
        zsock_set_router_mandatory(self, 1);
        zsock_set_router_handover(self, 1);
    }
    return self;
}

int sl_socket_bind(int type, const char *option, const char *endpoint, zsock_t **out)
{
    zsock_t *self = sl_socket_new(type);
    if (!self || zmq_bind(zsock_resolve(self), endpoint) < 0) {
        const int error = errno;
        SL_LOG_ERROR("%s: cannot bind %s: %s", option, endpoint, zmq_strerror(error));
        zsock_destroy(&self);
        return -error;
    }
    char bound[SL_MAX_ENDPOINT];
    sl_socket_endpoint(self, bound);
    SL_LOG_INFO("%s on %s", option, bound);
    *out = self;
    return 0;
}

void sl_socket_endpoint(zsock_t *self, char endpoint[SL_MAX_ENDPOINT])
{
    size_t size = SL_MAX_ENDPOINT;
    if (zmq_getsockopt(zsock_resolve(self), ZMQ_LAST_ENDPOINT, endpoint, &size) < 0)
        endpoint[0] = '\0';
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
