/* `fetch` and `ack`, which the journal answers. */
#ifndef SL_DAEMON_OPS_SAW_REQUESTS_H
#define SL_DAEMON_OPS_SAW_REQUESTS_H

#include "daemon/line.h"
#include "daemon/net/request.h"

/* Each returns 0 after taking the request, or a negative errno and the message's refusal. */
int sl_serve_fetch(sl_line_t *line, const sl_peer_t *sender, const sl_node_t *message, sl_request_t *request);
int sl_serve_ack(sl_line_t *line, const sl_peer_t *sender, const sl_node_t *message, sl_request_t *request);

#endif
