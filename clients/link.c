#include "clients/link.h"

#include <limits.h>

const sl_option_t sl_timeout_options[] = {
    {{.name = "timeout-ms", .read = sl_read_int, .min = 1, .max = INT_MAX},
     .argument = "N",
     .help = "how long to wait for the daemon",
     .preset = "5000"},
    {.field = {0}},
};

zsock_t *sl_link_open(int type, const char *endpoint, int timeout_ms)
{
    zsock_t *link = zsock_new(type);
    if (link) {
        zsock_set_rcvhwm(link, 0);
        zsock_set_rcvtimeo(link, timeout_ms);
        zsock_set_sndtimeo(link, timeout_ms);
        /* A scanner's jobs are neither queued for a daemon that is not there, nor dropped, nor lost at exit.
         */
        zsock_set_immediate(link, type == ZMQ_PUSH);
        zsock_set_linger(link, type == ZMQ_PUSH || type == ZMQ_XPUB ? timeout_ms : 0);
        if (type == ZMQ_XPUB)
            zsock_set_xpub_nodrop(link, 1);
    }
    if (!link || (type == ZMQ_XPUB ? zmq_bind : zmq_connect)(zsock_resolve(link), endpoint) < 0) {
        sl_link_fail(endpoint, -errno);
        zsock_destroy(&link);
    }
    return link;
}

int sl_link_send(zsock_t *link, const sl_writer_t *message)
{
    if (message->failed)
        return -ENOMEM;
    const sl_bytes_t bytes = sl_writer_bytes(message);
    return zmq_send(zsock_resolve(link), bytes.data, bytes.size, 0) < 0 ? -errno : 0;
}

int sl_link_fail(const char *endpoint, int error)
{
    sl_say("sawline: %s: %s", endpoint,
           error == -EAGAIN ? "the daemon does not answer" : zmq_strerror(-error));
    return EXIT_FAILURE;
}
