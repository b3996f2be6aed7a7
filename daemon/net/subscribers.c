#include "daemon/net/subscribers.h"

#include "core/base/array.h"
#include "daemon/base/log.h"
#include "daemon/net/socket.h"

/* libzmq may close a descriptor and reuse its number at any time, so the inode is what names a connection. */
typedef struct sl_listener {
    int fd;
    ino_t inode;
    sl_key_t key;
} listener_t;

/* libzmq has no way to drop one peer, so its connection is shut from under it. */
static void cut_off(const listener_t *listener)
{
    const int fd = fcntl(listener->fd, F_DUPFD_CLOEXEC, 0);
    struct stat file;
    if (fd < 0)
        return;
    if (fstat(fd, &file) == 0 && file.st_ino == listener->inode)
        shutdown(fd, SHUT_RDWR);
    close(fd);
}

static bool remember(sl_subscribers_t *self, listener_t listener)
{
    for (size_t i = 0; i < self->count; i++) {
        if (self->items[i].fd == listener.fd) {
            self->items[i] = listener;
            return true;
        }
    }
    return SL_APPEND(self, listener);
}

/* Topics are prefixes, so the longer of two is what both match, if anything is. */
static bool grant(zsock_t *xpub, sl_bytes_t wanted, const char *allowed)
{
    const size_t size = strlen(allowed);
    if (memcmp(wanted.data, allowed, SL_MIN(wanted.size, size)) != 0 || wanted.size >= SL_MAX_TOPIC)
        return false;
    const sl_bytes_t topic = wanted.size > size ? wanted : (sl_bytes_t){allowed, size};
    return zmq_setsockopt(zsock_resolve(xpub), ZMQ_SUBSCRIBE, topic.data, topic.size) == 0;
}

static void subscribe(zsock_t *xpub, const sl_peer_t *peer, sl_bytes_t wanted)
{
    char own[SL_MAX_TOPIC] = "";
    if (peer->role == SL_SAW)
        snprintf(own, sizeof own, SL_PLAN_TOPIC_FORMAT, peer->station);
    else if (peer->role == SL_SCANNER)
        snprintf(own, sizeof own, SL_REJECT_TOPIC);
    const int granted = grant(xpub, wanted, own) + grant(xpub, wanted, SL_HEARTBEAT_TOPIC);
    if (!granted && sl_log_has_room())
        SL_LOG_WARNING("publish: the key %s may not subscribe to %.*s", peer->name,
                       (int)SL_MIN(wanted.size, SL_MAX_TOPIC), wanted.data);
}

/* A cancellation is ignored, since a SUB socket filters for itself. A message that is neither makes
 * libzmq pair those queued behind it with the wrong pipes, so their senders have to connect again.
 *
 * libzmq 4.3.4 hands out the subscriptions of a subscriber that has gone, and to grant one would subscribe a
 * freed pipe. It reports the disconnection before it frees the pipe, and frees it only within a call on the
 * socket. So a pipe is safe if its connection still stands after the message was received. */
void sl_subscribers_admit(sl_subscribers_t *self, sl_watched_t *xpub, sl_connections_t *connections,
                          const sl_auth_t *auth)
{
    bool in_step = true;
    sl_connections_update(connections, xpub);
    for (zmsg_t *message; (message = zmsg_recv(xpub->socket)); zmsg_destroy(&message)) {
        sl_connections_update(connections, xpub);
        const sl_bytes_t bytes = sl_payload(message);
        in_step &= zmsg_size(message) == 1 && bytes.size > 0 && (unsigned char)*bytes.data <= 1;
        listener_t listener = {.fd = sl_connection_of(message)};
        struct stat file;
        if ((in_step && *bytes.data == 0) || !sl_connections_has(connections, listener.fd) ||
            fstat(listener.fd, &file) < 0 || !S_ISSOCK(file.st_mode))
            continue;
        listener.inode = file.st_ino;

        const sl_peer_t *peer = sl_auth_identify(auth, message);
        if (peer)
            listener.key = peer->key;
        if (in_step && peer && remember(self, listener))
            subscribe(xpub->socket, peer, (sl_bytes_t){bytes.data + 1, bytes.size - 1});
        else
            cut_off(&listener);
    }
    sl_connections_confirm(connections);
}

void sl_subscribers_review(sl_subscribers_t *self, const sl_config_t *before, const sl_config_t *after)
{
    size_t kept = 0;
    for (size_t i = 0; i < self->count; i++) {
        const char *key = self->items[i].key.text;
        const sl_peer_t *was = sl_config_find_client(before, key);
        if (was && sl_peer_acts_as(sl_config_find_client(after, key), was->role, was->station))
            self->items[kept++] = self->items[i];
        else
            cut_off(&self->items[i]);
    }
    self->count = kept;
}

void sl_subscribers_clear(sl_subscribers_t *self)
{
    free(self->items);
    *self = (sl_subscribers_t){0};
}
