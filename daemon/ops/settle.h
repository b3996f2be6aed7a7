/* `settle`: lists the plans that a saw left without an ack, and answers for them in its place. */
#ifndef SL_DAEMON_OPS_SETTLE_H
#define SL_DAEMON_OPS_SETTLE_H

#include "daemon/line.h"
#include "daemon/net/request.h"

/* Returns 0 after taking the request, or a negative errno and the message's refusal. */
int sl_serve_settle(sl_line_t *line, const sl_peer_t *sender, const sl_node_t *message,
                    sl_request_t *request);

#endif
