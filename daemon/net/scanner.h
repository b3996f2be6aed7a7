/* The links to scanners' PUB sockets. libzmq gives a link up for good after a protocol error, such as an
 * oversize frame, or a refused key; so each scanner has a SUB socket of its own, which is watched, and
 * rebuilt if that happens. libzmq is given only addresses, since it would look a name up on the thread that
 * serves every socket. */
#ifndef SL_DAEMON_NET_SCANNER_H
#define SL_DAEMON_NET_SCANNER_H

#include "daemon/config/config.h"
#include "daemon/net/socket.h"

/* Starts out zeroed. */
typedef struct {
    struct sl_scanner *items[SL_MAX_NAMES];
    size_t count;
    int64_t due; /* for sl_scanners_tend */
} sl_scanners_t;

/* Opens and closes links to match the settings, and leaves alone those that stay. Returns 0, or a negative
 * errno after logging it; a link that could not be opened is left out. */
int sl_scanners_configure(sl_scanners_t *self, const sl_peers_t *wanted, const sl_key_pair_t *own_key);
void sl_scanners_clear(sl_scanners_t *self);

/* Where one's jobs arrive. sl_scanners_tend may replace it. */
zsock_t *sl_scanners_socket(const sl_scanners_t *self, size_t index);

/* Logs what has happened to the links, looks up the names of those that are down, and rebuilds any that need
 * it. */
void sl_scanners_tend(sl_scanners_t *self);

void sl_scanners_write_status(sl_scanners_t *self, sl_writer_t *out);

#endif
