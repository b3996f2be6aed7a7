#include "daemon/server.h"

#include <sys/signalfd.h>

#include "daemon/control.h"
#include "daemon/line.h"
#include "daemon/log.h"
#include "daemon/scanner.h"

#define SECOND (1000 * SL_NS_PER_MS)

/* Messages taken from one socket before the others get their turn. */
#define BATCH 64

struct sl_server {
    int signal_fd;
    int64_t started;
    zsock_t *pull;
    zsock_t *publish;
    zsock_t *control;
    sl_scanner_t *scanners[SL_MAX_NAMES];
    size_t scanner_count;
    sl_line_t *line;
};

static int open_sockets(sl_server_t *self, const sl_config_t *config)
{
    int error = sl_socket_bind(ZMQ_PUB, "publish", config->publish, &self->publish);
    if (!error)
        error = sl_socket_bind(ZMQ_PULL, "pull", config->pull, &self->pull);
    if (!error)
        error = sl_socket_bind(ZMQ_ROUTER, "control", config->control, &self->control);
    for (size_t i = 0; !error && i < config->subscribe.count; i++)
        error = sl_scanner_new(config->subscribe.items[self->scanner_count++], &self->scanners[i]);
    return error;
}

int sl_server_new(const sl_config_t *config, int signal_fd, sl_server_t **out)
{
    sl_server_t *self = calloc(1, sizeof *self);
    if (!self)
        return -ENOMEM;
    self->signal_fd = signal_fd;
    self->started = sl_now();
    int error = open_sockets(self, config);
    if (!error)
        error = sl_line_new(config, self->publish, &self->line);
    if (error)
        sl_server_destroy(&self);
    else
        *out = self;
    return error;
}

void sl_server_destroy(sl_server_t **self)
{
    sl_server_t *server = *self;
    if (!server)
        return;
    sl_line_destroy(&server->line);
    for (size_t i = 0; i < server->scanner_count; i++)
        sl_scanner_destroy(&server->scanners[i]);
    zsock_destroy(&server->pull);
    zsock_destroy(&server->control);
    zsock_destroy(&server->publish);
    free(server);
    *self = NULL;
}

/* Plans that become ready meanwhile go out between the jobs, so a flood does not make them late. */
static void receive_jobs(sl_server_t *self, zsock_t *socket)
{
    zmsg_t *message;
    for (int i = 0; i < BATCH && (message = zmsg_recv(socket)); i++) {
        sl_line_accept(self->line, message);
        zmsg_destroy(&message);
        sl_line_deliver(self->line);
    }
}

static void receive_request(sl_server_t *self)
{
    zmsg_t *request = zmsg_recv(self->control);
    if (request)
        sl_control_serve(self, self->control, &request);
}

static void receive_signal(sl_server_t *self)
{
    struct signalfd_siginfo info;
    if (read(self->signal_fd, &info, sizeof info) != sizeof info)
        return;
    if (info.ssi_signo == SIGHUP)
        SL_LOG_WARNING("this version does not reload; restart it to apply new settings");
    else
        sl_line_wind_down(self->line);
}

static zmq_pollitem_t watch(zsock_t *socket)
{
    return (zmq_pollitem_t){.socket = zsock_resolve(socket), .events = ZMQ_POLLIN};
}

static int serve_until(sl_server_t *self, int64_t until)
{
    enum { SOLVED, SIGNAL, CONTROL, PULL, FIRST_SCANNER };
    zmq_pollitem_t items[FIRST_SCANNER + SL_MAX_NAMES] = {
        [SOLVED] = {.fd = sl_line_fd(self->line), .events = ZMQ_POLLIN},
        [SIGNAL] = {.fd = self->signal_fd, .events = ZMQ_POLLIN},
        [CONTROL] = watch(self->control),
        [PULL] = watch(self->pull),
    };
    for (size_t i = 0; i < self->scanner_count; i++)
        items[FIRST_SCANNER + i] = watch(sl_scanner_socket(self->scanners[i]));
    const long timeout_ms = SL_MAX(until - sl_now(), 0) / SL_NS_PER_MS + 1;
    if (zmq_poll(items, FIRST_SCANNER + (int)self->scanner_count, timeout_ms) < 0)
        return errno == EINTR ? 0 : -errno;

    if (items[SOLVED].revents)
        sl_line_deliver(self->line);
    if (items[PULL].revents)
        receive_jobs(self, self->pull);
    for (size_t i = 0; i < self->scanner_count; i++)
        if (items[FIRST_SCANNER + i].revents)
            receive_jobs(self, sl_scanner_socket(self->scanners[i]));
    if (items[CONTROL].revents)
        receive_request(self);
    if (items[SIGNAL].revents)
        receive_signal(self);
    return 0;
}

int sl_server_run(sl_server_t *self)
{
    int error = 0;
    int64_t next_beat = sl_now();
    while (!error && !sl_line_has_stopped(self->line)) {
        if (sl_now() >= next_beat) {
            next_beat = sl_now() + SECOND;
            sl_line_publish_heartbeat(self->line);
            for (size_t i = 0; i < self->scanner_count; i++)
                sl_scanner_tend(self->scanners[i]);
        }
        error = serve_until(self, next_beat);
    }
    return error;
}

static void put_endpoint(sl_writer_t *out, const char *key, zsock_t *socket)
{
    char endpoint[SL_MAX_ENDPOINT];
    sl_socket_endpoint(socket, endpoint);
    sl_put_text(out, key, endpoint);
}

void sl_server_write_status(sl_server_t *self, sl_writer_t *out)
{
    sl_write_member(out, "version");
    sl_write_text(out, SL_VERSION);
    sl_write_member(out, "uptime_s");
    sl_write_int(out, (sl_now() - self->started) / SECOND);
    sl_line_write_status(self->line, out);

    sl_write_member(out, "scanners");
    sl_write_array(out, self->scanner_count);
    for (size_t i = 0; i < self->scanner_count; i++)
        sl_scanner_write_status(self->scanners[i], out);

    sl_write_member(out, "endpoints");
    sl_write_map(out, 3);
    put_endpoint(out, "pull", self->pull);
    put_endpoint(out, "publish", self->publish);
    put_endpoint(out, "control", self->control);
}
