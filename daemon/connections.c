#include "daemon/connections.h"

#include <linux/sockios.h>
#include <netinet/tcp.h>
#include <sys/ioctl.h>

#include "core/array.h"

enum { MAX_UNANSWERED_PROBES = 2 };

typedef struct sl_connection {
    int fd;
    bool is_confirmed;
    bool is_spared;
} connection_t;

void sl_connections_clear(sl_connections_t *self)
{
    free(self->items);
    *self = (sl_connections_t){0};
}

static connection_t *find(const sl_connections_t *self, int fd)
{
    for (size_t i = 0; i < self->count; i++)
        if (self->items[i].fd == fd)
            return &self->items[i];
    return NULL;
}

void sl_connections_update(sl_connections_t *self, sl_watched_t *socket)
{
    for (int event, fd; (event = sl_watched_next_event(socket, &fd));) {
        if (event != ZMQ_EVENT_ACCEPTED && event != ZMQ_EVENT_DISCONNECTED) {
            self->failed_handshakes++;
            continue;
        }
        connection_t *old = find(self, fd);
        if (old)
            *old = self->items[--self->count];
        if (event == ZMQ_EVENT_ACCEPTED)
            (void)SL_APPEND(self, (connection_t){.fd = fd});
    }
}

void sl_connections_confirm(sl_connections_t *self)
{
    for (size_t i = 0; i < self->count; i++)
        self->items[i].is_confirmed = true;
}

bool sl_connections_has(const sl_connections_t *self, int fd)
{
    const connection_t *connection = find(self, fd);
    return connection && connection->is_confirmed;
}

/* Data waits, and the peer has answered what was sent last, be that data or a probe for room. */
static bool has_full_window(int fd)
{
    struct tcp_info info;
    int waiting = 0;
    return getsockopt(fd, IPPROTO_TCP, TCP_INFO, &info, &(socklen_t){sizeof info}) == 0 &&
           ioctl(fd, SIOCOUTQ, &waiting) == 0 && waiting > 0 && info.tcpi_probes <= MAX_UNANSWERED_PROBES &&
           (info.tcpi_unacked == 0 || info.tcpi_last_ack_recv <= info.tcpi_last_data_sent);
}

void sl_connections_spare_slow_peers(sl_connections_t *self)
{
    for (size_t i = 0; i < self->count; i++) {
        connection_t *connection = &self->items[i];
        const bool is_slow = has_full_window(connection->fd);
        const int timeout_ms = is_slow ? 0 : SL_DEAD_LINK_MS;
        if (is_slow != connection->is_spared)
            setsockopt(connection->fd, IPPROTO_TCP, TCP_USER_TIMEOUT, &timeout_ms, sizeof timeout_ms);
        connection->is_spared = is_slow;
    }
}
