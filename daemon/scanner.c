#include "daemon/scanner.h"

#include "daemon/endpoint.h"
#include "daemon/log.h"

/* libzmq announces a retry right after a disconnection, if it means to make one. */
#define RETRY_ANNOUNCED_WITHIN (100 * SL_NS_PER_MS)

typedef struct sl_scanner {
    char endpoint[SL_MAX_ENDPOINT];
    sl_key_t key;
    sl_key_pair_t own_key;
    sl_watched_t link;
    bool connected;
    int64_t dropped_at; /* when the link fell with no retry in sight, or SL_NEVER */
} scanner_t;

/* Leaves the old link in place on failure. */
static int open_link(scanner_t *self)
{
    const int events = ZMQ_EVENT_HANDSHAKE_SUCCEEDED | ZMQ_EVENT_DISCONNECTED | ZMQ_EVENT_CONNECT_RETRIED;
    sl_watched_t link;
    const bool opened = sl_watched_open(&link, ZMQ_SUB, self->endpoint, events);
    if (opened && sl_key_is_set(&self->key))
        sl_key_act_as_client(link.socket, &self->own_key, &self->key);
    if (!opened || zmq_setsockopt(zsock_resolve(link.socket), ZMQ_SUBSCRIBE, "", 0) < 0 ||
        zmq_connect(zsock_resolve(link.socket), self->endpoint) < 0) {
        const int error = errno;
        SL_LOG_ERROR("subscribe: cannot connect to %s: %s", self->endpoint, zmq_strerror(error));
        sl_watched_close(&link);
        return -error;
    }
    sl_watched_close(&self->link);
    self->link = link;
    self->dropped_at = SL_NEVER;
    return 0;
}

static scanner_t *take_if_open(sl_scanners_t *self, const sl_peer_t *peer)
{
    for (size_t i = 0; i < self->count; i++) {
        scanner_t *scanner = self->items[i];
        if (strcmp(scanner->endpoint, peer->endpoint) == 0 &&
            strcmp(scanner->key.text, peer->key.text) == 0) {
            self->items[i] = self->items[--self->count];
            return scanner;
        }
    }
    return NULL;
}

static int scanner_new(const sl_peer_t *peer, const sl_key_pair_t *own_key, scanner_t **out)
{
    scanner_t *self = malloc(sizeof *self);
    if (!self)
        return -ENOMEM;
    *self = (scanner_t){.key = peer->key, .own_key = *own_key};
    snprintf(self->endpoint, sizeof self->endpoint, "%s", peer->endpoint);
    const int error = open_link(self);
    if (error)
        free(self);
    else
        *out = self;
    return error;
}

int sl_scanners_configure(sl_scanners_t *self, const sl_peers_t *wanted, const sl_key_pair_t *own_key)
{
    sl_scanners_t fresh = {0};
    int first_error = 0;
    for (size_t i = 0; i < wanted->count; i++) {
        scanner_t *scanner = take_if_open(self, &wanted->items[i]);
        const int error = scanner ? 0 : scanner_new(&wanted->items[i], own_key, &scanner);
        if (!error)
            fresh.items[fresh.count++] = scanner;
        else if (!first_error)
            first_error = error;
    }
    sl_scanners_clear(self);
    *self = fresh;
    return first_error;
}

void sl_scanners_clear(sl_scanners_t *self)
{
    for (size_t i = 0; i < self->count; i++) {
        sl_watched_close(&self->items[i]->link);
        free(self->items[i]);
    }
    self->count = 0;
}

zsock_t *sl_scanners_socket(const sl_scanners_t *self, size_t index)
{
    return self->items[index]->link.socket;
}

static void read_events(scanner_t *self)
{
    for (int event; (event = sl_watched_next_event(&self->link));) {
        const bool connected = event == ZMQ_EVENT_HANDSHAKE_SUCCEEDED;
        if (connected != self->connected)
            SL_LOG_INFO("scanner %s %s", self->endpoint, connected ? "connected" : "disconnected");
        self->connected = connected;
        self->dropped_at = event == ZMQ_EVENT_DISCONNECTED ? sl_now() : SL_NEVER;
    }
}

void sl_scanners_tend(sl_scanners_t *self)
{
    for (size_t i = 0; i < self->count; i++) {
        scanner_t *scanner = self->items[i];
        read_events(scanner);
        const bool given_up = scanner->dropped_at < sl_now() - RETRY_ANNOUNCED_WITHIN;
        if (given_up && !(zsock_events(scanner->link.socket) & ZMQ_POLLIN)) {
            SL_LOG_WARNING(
                "scanner %s refused the key, broke the protocol or sent an oversize frame; reconnecting",
                scanner->endpoint);
            open_link(scanner);
        }
    }
}

void sl_scanners_write_status(sl_scanners_t *self, sl_writer_t *out)
{
    sl_write_member(out, "scanners");
    sl_write_array(out, self->count);
    for (size_t i = 0; i < self->count; i++) {
        read_events(self->items[i]);
        sl_write_map(out, 2);
        sl_put_text(out, "endpoint", self->items[i]->endpoint);
        sl_put_bool(out, "connected", self->items[i]->connected);
    }
}
