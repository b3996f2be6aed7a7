/* `pause`, `resume` and `restart_order`. Each takes effect once it is on disk. */
#ifndef SL_DAEMON_OPS_STEERING_H
#define SL_DAEMON_OPS_STEERING_H

#include "daemon/line.h"
#include "daemon/net/request.h"

/* Each returns 0 after taking the request, or a negative errno and the message's refusal. */
int sl_serve_pause(sl_line_t *line, const sl_peer_t *sender, const sl_node_t *message, sl_request_t *request,
                   bool paused);
int sl_serve_restart_order(sl_line_t *line, const sl_peer_t *sender, const sl_node_t *message,
                           sl_request_t *request);

#endif
