/* Requests to the control socket. Each is safe to repeat, so it is made until it is answered. */
#ifndef SL_CLIENTS_LIB_REQUEST_H
#define SL_CLIENTS_LIB_REQUEST_H

#include "clients/lib/link.h"
#include "proto/codec/writer.h"

/* Begins a request. */
sl_writer_t sl_request_new(const char *op);

/* Adds a random `request_id`, by which the daemon knows a repeat. */
void sl_request_add_id(sl_writer_t *request);

/* Sends a request on a REQ link and frees it. Silence, `busy` and `storage` each cost one of the client's
 * tries. Returns 0 and a reply that lasts until the next; -EINVAL and the reply if the request is refused; or
 * an error of the link. */
int sl_request_make(sl_link_t *control, sl_writer_t *request, sl_bytes_t *reply);

#endif
