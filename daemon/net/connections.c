#include "daemon/net/connections.h"

#include "core/base/array.h"

typedef struct sl_connection {
    int fd;
    bool is_confirmed;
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
