/* A client's socket to the daemon. */
#ifndef SL_CLIENTS_LIB_LINK_H
#define SL_CLIENTS_LIB_LINK_H

#include "clients/lib/client.h"
#include "proto/codec/wire.h"

typedef struct sl_link sl_link_t;

/* Opens a socket of a ZMQ_ type. An XPUB binds; the others connect.
 * Returns 0 and a link that the caller owns, or a negative errno. */
int sl_link_new(sl_client_t *client, int type, const char *endpoint, sl_link_t **out);
void sl_link_destroy(sl_link_t **self);

sl_client_t *sl_link_client(const sl_link_t *self);
void sl_link_subscribe(sl_link_t *self, const char *topic);
const char *sl_link_endpoint(const sl_link_t *self);

/* Each returns 0, -EAGAIN after the timeout, -EACCES if the handshake is refused, or another negative errno.
 * What is received is the last frame of a message, which lasts until the next one. */
int sl_link_send(sl_link_t *self, sl_bytes_t message);
int sl_link_receive(sl_link_t *self, sl_bytes_t *message);

/* The same, until a time on zclock_mono, and with the first frame too unless `topic` is NULL. */
int sl_link_receive_by(sl_link_t *self, int64_t deadline, sl_bytes_t *topic, sl_bytes_t *message);

/* Puts the endpoint and the text in the client's trouble, and returns the error. */
SL_PRINTF(3, 4) int sl_link_fail(const sl_link_t *self, int error, const char *format, ...);

#endif
