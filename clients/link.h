/* A client's socket to the daemon. */
#ifndef SL_CLIENTS_LINK_H
#define SL_CLIENTS_LINK_H

#include <czmq.h>

#include "proto/option.h"
#include "proto/writer.h"

/* --timeout-ms, for an int. */
extern const sl_option_t sl_timeout_options[];

/* Opens a socket of a ZMQ_ type, on which nothing waits longer than the timeout. An XPUB binds; the others
 * connect. Returns NULL after saying why it cannot. */
zsock_t *sl_link_open(int type, const char *endpoint, int timeout_ms);

/* Returns 0, -EAGAIN after the timeout, or another negative errno. */
int sl_link_send(zsock_t *link, const sl_writer_t *message);

/* Says what went wrong on a link, and returns the exit status for it. */
int sl_link_fail(const char *endpoint, int error);

static inline sl_bytes_t sl_frame_bytes(zframe_t *frame)
{
    return (sl_bytes_t){(const char *)zframe_data(frame), zframe_size(frame)};
}

#endif
