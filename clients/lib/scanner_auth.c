#include "clients/lib/scanner_auth.h"

enum { KEY_BYTES = 32 };

void *sl_scanner_auth_new(void *context)
{
    void *self = zmq_socket(context, ZMQ_REP);
    if (!self)
        return NULL;
    zsock_set_rcvtimeo(self, 0);
    if (zmq_bind(self, "inproc://zeromq.zap.01") == 0)
        return self;
    zmq_close(self);
    return NULL;
}

/* A request (ZeroMQ RFC 27) begins with a version and an id, and ends with the client's key. */
void sl_scanner_auth_serve(void *self, const sl_key_t *admitted)
{
    uint8_t key[KEY_BYTES];
    zmq_z85_decode(key, admitted->text);
    for (zmsg_t *request; (request = zmsg_recv(self)); zmsg_destroy(&request)) {
        zframe_t *offered = zmsg_last(request), *version = zmsg_first(request), *id = zmsg_next(request);
        const bool admits =
            zframe_size(offered) == sizeof key && memcmp(zframe_data(offered), key, sizeof key) == 0;
        zsock_send(self, "ffsssz", version, id, admits ? "200" : "400", "", "");
    }
}
