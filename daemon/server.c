#include "daemon/server.h"

#include <sys/signalfd.h>

#include "daemon/base/clock.h"
#include "daemon/base/log.h"
#include "daemon/line.h"
#include "daemon/net/scanner.h"
#include "daemon/status/supervisor.h"
#include "daemon/steps/intake.h"
#include "daemon/storage/state_dir.h"

/* How long a socket or an inbox is read before the others, and finished plans, get their turn. */
#define SOCKET_TURN (5 * SL_NS_PER_MS)
#define INBOX_TURN SL_NS_PER_MS

struct sl_server {
    sl_live_config_t config;
    sl_config_t *reloaded; /* or NULL */
    int journal_error;     /* that the check found after the start */
    int signal_fd;
    int64_t drops_logged;
    sl_supervisor_t supervisor;
    sl_state_dir_t state;
    sl_ports_t ports;
    sl_scanners_t scanners;
    sl_inbox_t jobs, requests;
    sl_line_t *line;
};

int sl_server_new(const sl_config_t *config, int signal_fd, sl_server_t **out)
{
    sl_server_t *self = malloc(sizeof *self);
    if (!self)
        return -ENOMEM;
    const int64_t started = sl_now();
    *self = (sl_server_t){.config = {.current = config, .startup = config},
                          .signal_fd = signal_fd,
                          .supervisor = sl_supervisor_start()};
    sl_inbox_init(&self->jobs);
    sl_inbox_init(&self->requests);
    /* The lock comes first, since a second daemon's bind would take over an ipc path. */
    int error = sl_state_dir_open(&self->state, config->state_dir);
    if (!error)
        error = sl_ports_open(&self->ports, config);
    if (!error)
        error = sl_scanners_configure(&self->scanners, &config->scanners, &config->key);
    if (!error)
        error = sl_line_new(&self->config, self->state.store, &self->ports, &self->scanners, started,
                            &self->line);
    if (error) {
        sl_server_destroy(&self);
        return error;
    }
    *out = self;
    return 0;
}

void sl_server_destroy(sl_server_t **self)
{
    sl_server_t *server = *self;
    if (!server)
        return;
    sl_line_destroy(&server->line);
    sl_scanners_clear(&server->scanners);
    sl_ports_close(&server->ports);
    sl_state_dir_close(&server->state);
    sl_config_destroy(&server->reloaded);
    free(server);
    *self = NULL;
}

static void reload(sl_server_t *self)
{
    sl_config_t *fresh = NULL;
    self->config.reload_failed =
        sl_config_reread(self->config.startup, &fresh) != 0 || sl_line_reconfigure(self->line, fresh) < 0;
    if (self->config.reload_failed) {
        SL_LOG_ERROR("reload refused: the old settings and keys stay active");
        sl_config_destroy(&fresh);
        return;
    }
    self->config.current = fresh;
    sl_ports_reconfigure(&self->ports, fresh);
    sl_scanners_configure(&self->scanners, &fresh->scanners, &self->config.startup->key);
    sl_config_destroy(&self->reloaded);
    self->reloaded = fresh;

    const char *fixed = sl_config_needs_restart(self->config.startup, fresh);
    if (fixed)
        SL_LOG_WARNING("the change to %s needs a restart", fixed);
    SL_LOG_INFO("reloaded; stations: %zu, keys: %zu", fresh->stations.count, fresh->clients.count);
}

static void wind_down(sl_server_t *self)
{
    sl_supervisor_stopping();
    sl_in_progress_wind_down(&self->line->jobs);
}

static void receive_signal(sl_server_t *self)
{
    struct signalfd_siginfo info;
    if (read(self->signal_fd, &info, sizeof info) != sizeof info)
        return;
    if (info.ssi_signo != SIGHUP) {
        wind_down(self);
    } else if (!sl_in_progress_is_stopping(&self->line->jobs)) {
        sl_supervisor_reloading();
        reload(self);
        sl_supervisor_ready();
    }
}

static void receive(sl_server_t *self, zsock_t *socket, sl_inbox_t *inbox)
{
    sl_inbound_t inbound = {.is_from_chosen_scanner = zsock_type(socket) == ZMQ_SUB};
    const int64_t until = sl_now() + SOCKET_TURN;
    while ((inbound.arrival = sl_now()) < until && (inbound.message = zmsg_recv(socket))) {
        const sl_inbound_fate_t fate = sl_inbox_put(inbox, &inbound, sl_in_progress_bound(&self->line->jobs));
        if (fate == SL_TO_DROP)
            self->line->counters.of[SL_COUNT_DROPPED]++;
        else if (fate == SL_TO_SHED && inbox == &self->requests)
            sl_control_shed(&self->line->control, &inbound.message);
        else if (fate == SL_TO_SHED)
            sl_intake_shed(&self->line->intake, inbound.message);
        zmsg_destroy(&inbound.message);
    }
}

static void log_drops(sl_server_t *self)
{
    const int64_t dropped = self->line->counters.of[SL_COUNT_DROPPED];
    if (dropped > self->drops_logged)
        SL_LOG_ERROR("a flood: dropped %" PRId64 " messages with no refusal", dropped - self->drops_logged);
    self->drops_logged = dropped;
}

static bool has_inbound(const sl_server_t *self)
{
    return !sl_inbox_is_empty(&self->jobs) || !sl_inbox_is_empty(&self->requests);
}

static void read_inbound(sl_server_t *self)
{
    sl_editor_advance(&self->line->editor);
    sl_inbound_t inbound;
    int64_t until = sl_now() + INBOX_TURN;
    while (sl_now() < until && sl_inbox_take(&self->jobs, &inbound)) {
        sl_intake_message(&self->line->intake, &inbound);
        zmsg_destroy(&inbound.message);
    }
    until = sl_now() + INBOX_TURN;
    while (sl_now() < until && sl_inbox_take(&self->requests, &inbound))
        sl_control_serve(&self->line->control, &inbound);
}

static zmq_pollitem_t watch(zsock_t *socket)
{
    return (zmq_pollitem_t){.socket = zsock_resolve(socket), .events = ZMQ_POLLIN};
}

static int serve_until(sl_server_t *self, int64_t until)
{
    enum { SOLVED, STORED, FILED, SIGNAL, HANDSHAKES, SUBSCRIPTIONS, CONTROL, PULL, FIRST_SCANNER };
    const sl_watched_t *ports = self->ports.sockets;
    zmq_pollitem_t items[FIRST_SCANNER + SL_MAX_NAMES] = {
        [SOLVED] = {.fd = sl_pool_fd(self->line->pool), .events = ZMQ_POLLIN},
        [STORED] = {.fd = sl_journal_fd(self->line->journal), .events = ZMQ_POLLIN},
        [FILED] = {.fd = self->line->editor.background.fd, .events = ZMQ_POLLIN},
        [SIGNAL] = {.fd = self->signal_fd, .events = ZMQ_POLLIN},
        [HANDSHAKES] = watch(self->ports.auth.handshakes),
        [SUBSCRIPTIONS] = watch(ports[SL_PUBLISH].socket),
        [CONTROL] = watch(ports[SL_CONTROL].socket),
        [PULL] = watch(ports[SL_PULL].socket),
    };
    for (size_t i = 0; i < self->scanners.count; i++)
        items[FIRST_SCANNER + i] = watch(sl_scanners_socket(&self->scanners, i));
    const long timeout_ms = has_inbound(self) ? 0 : SL_MAX(until - sl_now(), 0) / SL_NS_PER_MS + 1;
    if (zmq_poll(items, FIRST_SCANNER + (int)self->scanners.count, timeout_ms) < 0)
        return errno == EINTR ? 0 : -errno;

    if (items[HANDSHAKES].revents || items[SUBSCRIPTIONS].revents)
        sl_ports_admit(&self->ports);
    if (items[SOLVED].revents || items[STORED].revents)
        sl_line_advance(self->line);
    if (items[FILED].revents)
        sl_background_collect(&self->line->editor.background);
    if (items[PULL].revents)
        receive(self, ports[SL_PULL].socket, &self->jobs);
    for (size_t i = 0; i < self->scanners.count; i++)
        if (items[FIRST_SCANNER + i].revents)
            receive(self, sl_scanners_socket(&self->scanners, i), &self->jobs);
    if (items[CONTROL].revents)
        receive(self, ports[SL_CONTROL].socket, &self->requests);
    read_inbound(self);
    if (items[SIGNAL].revents)
        receive_signal(self);
    return 0;
}

int sl_server_run(sl_server_t *self)
{
    sl_supervisor_ready();
    int error = 0;
    int64_t next_beat = 0, next_report = 0;
    while (!error && !sl_in_progress_has_stopped(&self->line->jobs)) {
        const int64_t now = sl_now();
        if (now >= next_beat) {
            next_beat = now + SL_SECOND;
            sl_line_tend(self->line);
            sl_ports_tend(&self->ports);
            log_drops(self);
            if (!self->journal_error && (self->journal_error = sl_state_dir_tend(&self->state)) < 0)
                wind_down(self);
        }
        if (now >= next_report) {
            next_report = now + self->supervisor.period;
            sl_supervisor_report(&self->supervisor, &self->line->status);
        }
        if (now >= self->scanners.due)
            sl_scanners_tend(&self->scanners);
        error = serve_until(self, SL_MIN(SL_MIN(next_beat, next_report), self->scanners.due));
    }
    while (has_inbound(self))
        read_inbound(self);
    return error ? error : self->journal_error;
}
