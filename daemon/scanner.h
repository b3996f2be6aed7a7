/* The link to one scanner's PUB socket. libzmq gives a link up for good after a protocol error, such as an
 * oversize frame; so each scanner has a SUB socket of its own, which is watched, and rebuilt if that happens.
 */
#ifndef SL_DAEMON_SCANNER_H
#define SL_DAEMON_SCANNER_H

#include "daemon/socket.h"

typedef struct sl_scanner sl_scanner_t;

/* Borrows the endpoint. Returns 0 and a link that the caller owns, or a negative errno after logging it. */
int sl_scanner_new(const char *endpoint, sl_scanner_t **out);
void sl_scanner_destroy(sl_scanner_t **self);

/* Where jobs arrive. sl_scanner_tend may replace it. */
zsock_t *sl_scanner_socket(const sl_scanner_t *self);

/* Logs what has happened to the link, and rebuilds it if need be. To be called every second or so. */
void sl_scanner_tend(sl_scanner_t *self);

void sl_scanner_write_status(sl_scanner_t *self, sl_writer_t *out);

#endif
