#include "daemon/net/ports.h"

#include <systemd/sd-daemon.h>

#include "daemon/base/log.h"
#include "daemon/config/config_check.h"

static int take_passed_socket(sl_ports_t *self, const char *name, int fd, int fds[SL_PORTS])
{
    sl_port_t port = 0;
    while (port < SL_PORTS && strcmp(name, sl_port_names[port]) != 0)
        port++;
    if (port == SL_PORTS || fds[port] >= 0 || !sl_endpoint_of_listener(fd, self->endpoints[port])) {
        SL_LOG_ERROR("cannot use the socket named %s from systemd: pass at most one ListenStream for each "
                     "FileDescriptorName of pull, publish and control",
                     name);
        return SL_PORT_REFUSED;
    }
    fds[port] = fd;
    fcntl(fd, F_SETFL, O_NONBLOCK); /* or a peer that gives up could leave libzmq waiting in accept */
    return sl_config_check_port(self->auth.config, port, self->endpoints[port]) < 0 ? SL_PORT_REFUSED : 0;
}

static int take_passed_sockets(sl_ports_t *self, int fds[SL_PORTS])
{
    char **names = NULL;
    const int count = sd_listen_fds_with_names(false, &names);
    int error = SL_MIN(count, 0);
    for (int i = 0; i < count; i++) {
        if (!error)
            error = take_passed_socket(self, names[i], SD_LISTEN_FDS_START + i, fds);
        free(names[i]);
    }
    free(names);
    return error;
}

static void require_curve(zsock_t *socket, sl_port_t port, const sl_key_pair_t *key)
{
    sl_key_act_as_server(socket, key);
    zsock_set_zap_domain(socket, sl_port_names[port]);
    if (port == SL_PUBLISH)
        zsock_set_xpub_manual(socket, 1);
}

static int bind_port(sl_ports_t *self, sl_port_t port, int fd)
{
    const int types[] = {[SL_PUBLISH] = self->auth.has_curve ? ZMQ_XPUB : ZMQ_PUB,
                         [SL_PULL] = ZMQ_PULL,
                         [SL_CONTROL] = ZMQ_ROUTER};
    char *bound = self->endpoints[port];
    if (fd < 0 && sl_config_check_interface(self->auth.config, port) < 0)
        return -ENODEV;
    char endpoint[SL_MAX_ENDPOINT];
    sl_endpoint_for_bind(fd >= 0 ? bound : self->auth.config->endpoints[port], endpoint);
    bool ok = sl_watched_open(&self->sockets[port], types[port], endpoint, SL_CONNECTION_EVENTS);
    zsock_t *socket = self->sockets[port].socket;
    if (ok && self->auth.has_curve)
        require_curve(socket, port, &self->auth.config->key);
    if (ok && fd >= 0)
        zsock_set_use_fd(socket, fd);
    ok = ok && zmq_bind(zsock_resolve(socket), endpoint) == 0 &&
         zmq_getsockopt(zsock_resolve(socket), ZMQ_LAST_ENDPOINT, bound, &(size_t){SL_MAX_ENDPOINT}) == 0;
    if (!ok) {
        const int error = errno;
        SL_LOG_ERROR("%s: cannot bind %s: %s", sl_port_names[port], endpoint, zmq_strerror(error));
        return -error;
    }
    SL_LOG_INFO("%s on %s", sl_port_names[port], bound);
    if (!self->auth.has_curve && !sl_endpoint_is_local(bound))
        SL_LOG_WARNING("insecure: whoever can reach %s may use it", bound);
    return 0;
}

int sl_ports_open(sl_ports_t *self, const sl_config_t *config)
{
    int fds[SL_PORTS] = {-1, -1, -1};
    int error = sl_auth_open(&self->auth, config);
    if (!error)
        error = take_passed_sockets(self, fds);
    for (sl_port_t port = 0; !error && port < SL_PORTS; port++)
        error = bind_port(self, port, fds[port]);
    return error;
}

void sl_ports_close(sl_ports_t *self)
{
    for (sl_port_t port = 0; port < SL_PORTS; port++) {
        sl_watched_close(&self->sockets[port]);
        sl_connections_clear(&self->connections[port]);
    }
    sl_auth_close(&self->auth);
    sl_subscribers_clear(&self->subscribers);
}

void sl_ports_reconfigure(sl_ports_t *self, const sl_config_t *config)
{
    sl_subscribers_review(&self->subscribers, self->auth.config, config);
    self->auth.config = config;
}

static void admit_subscribers(sl_ports_t *self)
{
    if (self->auth.has_curve)
        sl_subscribers_admit(&self->subscribers, &self->sockets[SL_PUBLISH], &self->connections[SL_PUBLISH],
                             &self->auth);
}

void sl_ports_admit(sl_ports_t *self)
{
    for (zmsg_t *request; (request = zmsg_recv(self->auth.handshakes)); zmsg_destroy(&request)) {
        admit_subscribers(self);
        sl_auth_answer(&self->auth, request);
    }
    admit_subscribers(self);
}

void sl_ports_tend(sl_ports_t *self)
{
    for (sl_port_t port = 0; port < SL_PORTS; port++) {
        sl_connections_t *connections = &self->connections[port];
        sl_connections_update(connections, &self->sockets[port]);
        const int failures = connections->failed_handshakes;
        connections->failed_handshakes = 0;
        self->failed_handshakes += failures;
        if (failures > 0)
            SL_LOG_WARNING("%s: failed handshakes: %d; a client %s, or is not the right kind of socket",
                           sl_port_names[port], failures,
                           self->auth.has_curve ? "has no key or the wrong server key" : "expects CURVE");
    }
}

void sl_ports_publish(sl_ports_t *self, const char *topic, sl_writer_t *message)
{
    sl_socket_publish(self->sockets[SL_PUBLISH].socket, topic, message);
    admit_subscribers(self);
}

void sl_ports_write_status(const sl_ports_t *self, sl_writer_t *out)
{
    sl_write_member(out, "endpoints");
    sl_write_map_begin(out);
    for (sl_port_t port = 0; port < SL_PORTS; port++)
        sl_put_text(out, sl_port_names[port], self->endpoints[port]);
    sl_write_map_end(out);

    sl_write_member(out, "security");
    sl_write_map_begin(out);
    sl_put_bool(out, "curve", self->auth.has_curve);
    sl_put_int(out, "keys", (int64_t)self->auth.config->clients.count);
    sl_put_int(out, "unknown_keys", self->auth.strangers);
    sl_put_int(out, "failed_handshakes", self->failed_handshakes);
    sl_write_map_end(out);
}
