#include "daemon/net/scanner.h"

#include "daemon/base/clock.h"
#include "daemon/base/log.h"
#include "daemon/config/endpoint.h"
#include "daemon/net/resolver.h"

/* libzmq announces a retry right after a disconnection, if it means to make one. */
#define RETRY_ANNOUNCED_WITHIN (100 * SL_NS_PER_MS)

/* How often a link is tended while it waits for a look-up or tries a name's addresses. */
#define SEEKING_PERIOD (50 * SL_NS_PER_MS)

typedef struct sl_scanner {
    char endpoint[SL_MAX_ENDPOINT];
    sl_key_t key;
    sl_key_pair_t own_key;
    sl_watched_t link;
    char target[SL_MAX_ENDPOINT]; /* of the link; empty until the name has an address */
    bool connected;
    bool is_retrying;   /* the last attempt failed */
    int64_t dropped_at; /* when the link fell with no retry in sight, or SL_NEVER */
    int64_t rebuild_from;

    char name[SL_MAX_ENDPOINT]; /* empty if the endpoint needs no look-up */
    sl_resolver_t *resolver;    /* or NULL */
    int64_t resolve_from;
    sl_addresses_t addresses; /* the last that were found, and the fault of any look-up since */
    size_t next_address;
} scanner_t;

/* Leaves the old link in place on failure. */
static int open_link(scanner_t *self, const char *target)
{
    const int events = ZMQ_EVENT_CONNECTED | ZMQ_EVENT_HANDSHAKE_SUCCEEDED | ZMQ_EVENT_DISCONNECTED |
                       ZMQ_EVENT_CONNECT_RETRIED;
    sl_watched_t link;
    const bool opened = sl_watched_open(&link, ZMQ_SUB, target, events);
    if (opened && sl_key_is_set(&self->key))
        sl_key_act_as_client(link.socket, &self->own_key, &self->key);
    if (!opened || zmq_setsockopt(zsock_resolve(link.socket), ZMQ_SUBSCRIBE, "", 0) < 0 ||
        (*target && zmq_connect(zsock_resolve(link.socket), target) < 0)) {
        const int error = errno;
        SL_LOG_ERROR("subscribe: cannot connect to %s: %s", self->endpoint, zmq_strerror(error));
        sl_watched_close(&link);
        return -error;
    }
    sl_watched_close(&self->link);
    self->link = link;
    snprintf(self->target, sizeof self->target, "%s", target);
    self->is_retrying = false;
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
    if (sl_key_is_set(&peer->key) && !sl_key_is_set(&own_key->secret_key)) {
        SL_LOG_ERROR("subscribe: %s needs the daemon's own key, which needs a restart", peer->endpoint);
        return -EINVAL;
    }
    scanner_t *self = malloc(sizeof *self);
    if (!self)
        return -ENOMEM;
    *self = (scanner_t){.key = peer->key, .own_key = *own_key};
    snprintf(self->endpoint, sizeof self->endpoint, "%s", peer->endpoint);
    const int error =
        open_link(self, sl_endpoint_host_name(peer->endpoint, self->name) ? "" : peer->endpoint);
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
        sl_resolver_destroy(&self->items[i]->resolver);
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
    for (int event, value; (event = sl_watched_next_event(&self->link, &value));) {
        const bool connected = event == ZMQ_EVENT_HANDSHAKE_SUCCEEDED;
        if (connected != self->connected)
            SL_LOG_INFO("scanner %s %s", self->endpoint, connected ? "connected" : "disconnected");
        self->connected = connected;
        self->is_retrying = event == ZMQ_EVENT_CONNECT_RETRIED;
        self->dropped_at = event == ZMQ_EVENT_DISCONNECTED ? sl_now() : SL_NEVER;
    }
}

/* A failure keeps the addresses that are known, and is logged once for as long as it lasts. */
static void take_answer(scanner_t *self, const sl_addresses_t *answer)
{
    if (answer->count > 0) {
        self->addresses = *answer;
    } else if (strcmp(answer->fault, self->addresses.fault) != 0) {
        SL_LOG_WARNING("scanner %s: cannot resolve %s: %s", self->endpoint, self->name, answer->fault);
        memcpy(self->addresses.fault, answer->fault, sizeof answer->fault);
    }
}

static void resolve(scanner_t *self, int64_t now)
{
    const sl_addresses_t *answer = self->resolver ? sl_resolver_answer(self->resolver) : NULL;
    if (answer) {
        take_answer(self, answer);
        sl_resolver_destroy(&self->resolver);
        self->resolve_from = now + SL_SECOND;
    } else if (!self->resolver && !self->connected && now >= self->resolve_from) {
        self->resolver = sl_resolver_new(self->name);
    }
}

/* A name's addresses are tried in turn, since links to two of them would bring each job twice. Returns
 * whether the round goes on. */
static bool choose_target(scanner_t *self, char target[SL_MAX_ENDPOINT])
{
    if (self->addresses.count == 0) {
        memcpy(target, self->target, SL_MAX_ENDPOINT);
        return false;
    }
    const size_t index = self->next_address % self->addresses.count;
    sl_endpoint_with_host(self->endpoint, self->addresses.items[index], target);
    self->next_address = index + 1;
    return self->next_address < self->addresses.count;
}

static void tend(scanner_t *self, int64_t now)
{
    read_events(self);
    if (*self->name)
        resolve(self, now);
    const bool given_up = self->dropped_at < now - RETRY_ANNOUNCED_WITHIN;
    const bool seeks = self->addresses.count > 0 && (self->is_retrying || !*self->target);
    if (!(given_up || seeks) || now < self->rebuild_from || zsock_events(self->link.socket) & ZMQ_POLLIN)
        return;
    if (given_up)
        SL_LOG_WARNING(
            "scanner %s refused the key, broke the protocol or sent an oversize frame; reconnecting",
            self->endpoint);
    char target[SL_MAX_ENDPOINT];
    self->rebuild_from = choose_target(self, target) ? now : now + SL_SECOND;
    if (given_up || strcmp(target, self->target) != 0)
        open_link(self, target);
}

void sl_scanners_tend(sl_scanners_t *self)
{
    const int64_t now = sl_now();
    self->due = now + SL_SECOND;
    for (size_t i = 0; i < self->count; i++) {
        scanner_t *scanner = self->items[i];
        tend(scanner, now);
        if (*scanner->name && !scanner->connected)
            self->due = now + SEEKING_PERIOD;
    }
}

void sl_scanners_write_status(sl_scanners_t *self, sl_writer_t *out)
{
    sl_write_member(out, "scanners");
    sl_write_array(out, self->count);
    for (size_t i = 0; i < self->count; i++) {
        read_events(self->items[i]);
        sl_write_map_begin(out);
        sl_put_text(out, "endpoint", self->items[i]->endpoint);
        sl_put_bool(out, "connected", self->items[i]->connected);
        sl_write_map_end(out);
    }
}
