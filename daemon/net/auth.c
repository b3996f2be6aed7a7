#include "daemon/net/auth.h"

#include "daemon/base/log.h"
#include "daemon/net/socket.h"

#define KEY_BYTES 32

enum { VERSION, REQUEST_ID, DOMAIN, ADDRESS, IDENTITY, MECHANISM, CLIENT_KEY, FRAMES };

int sl_auth_open(sl_auth_t *self, const sl_config_t *config)
{
    self->config = config;
    self->has_curve = sl_key_is_set(&config->key.secret_key);
    self->handshakes = sl_socket_new(ZMQ_REP);
    return self->handshakes && zmq_bind(zsock_resolve(self->handshakes), "inproc://zeromq.zap.01") == 0
               ? 0
               : -errno;
}

void sl_auth_close(sl_auth_t *self)
{
    zsock_destroy(&self->handshakes);
}

void sl_auth_answer(sl_auth_t *self, zmsg_t *request)
{
    zframe_t *frames[FRAMES];
    for (int i = 0; i < FRAMES; i++)
        frames[i] = i == 0 ? zmsg_first(request) : zmsg_next(request);
    sl_key_t key = {""};
    if (zmsg_size(request) == FRAMES && zframe_streq(frames[MECHANISM], "CURVE") &&
        zframe_size(frames[CLIENT_KEY]) == KEY_BYTES)
        zmq_z85_encode(key.text, zframe_data(frames[CLIENT_KEY]), KEY_BYTES);

    const bool known = sl_config_find_client(self->config, key.text);
    self->strangers += !known;
    if (!known && sl_log_has_room())
        SL_LOG_WARNING("%.*s: refused the unknown key %s from %.*s", (int)zframe_size(frames[DOMAIN]),
                       (const char *)zframe_data(frames[DOMAIN]), key.text, (int)zframe_size(frames[ADDRESS]),
                       (const char *)zframe_data(frames[ADDRESS]));
    /* The key goes back as the User-Id that every message of the connection will carry. */
    zsock_send(self->handshakes, "sfsssz", "1.0", frames[REQUEST_ID], known ? "200" : "400", "", key.text);
}

const sl_peer_t *sl_auth_identify(const sl_auth_t *self, zmsg_t *message)
{
    static const sl_peer_t anyone = {.role = SL_ANY_ROLE};
    if (!self->has_curve)
        return &anyone;
    const char *key = zframe_meta(zmsg_last(message), "User-Id");
    return key ? sl_config_find_client(self->config, key) : NULL;
}
