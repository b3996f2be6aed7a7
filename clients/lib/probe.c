#include "clients/lib/probe.h"

#include <czmq.h>

enum { FIRST_BYTE_OF_GREETING = 0xff };

void *sl_probe_new(void *context, const char *endpoint, bool ipv6)
{
    void *self = zmq_socket(context, ZMQ_STREAM);
    if (!self)
        return NULL;
    zsock_set_rcvtimeo(self, 0);
    zsock_set_reconnect_ivl(self, -1);
    zsock_set_ipv6(self, ipv6);
    if (zmq_connect(self, endpoint) == 0)
        return self;
    zmq_close(self);
    return NULL;
}

bool sl_probe_end(void **self)
{
    if (!*self)
        return false;
    bool has_spoken = false, greeted = false;
    for (zmsg_t *message; !has_spoken && (message = zmsg_recv(*self)); zmsg_destroy(&message)) {
        zframe_t *bytes = zmsg_last(message); /* empty for a connection or its end */
        has_spoken = zframe_size(bytes) > 0;
        greeted = has_spoken && zframe_data(bytes)[0] == FIRST_BYTE_OF_GREETING;
    }
    zmq_close(*self);
    *self = NULL;
    return greeted;
}
