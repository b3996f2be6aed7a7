/* `lookup`: what has become of the job with a given id. */
#ifndef SL_DAEMON_OPS_LOOKUP_H
#define SL_DAEMON_OPS_LOOKUP_H

#include "daemon/line.h"
#include "daemon/net/request.h"

/* Returns 0 after taking the request, or a negative errno and the message's refusal. */
int sl_serve_lookup(sl_line_t *line, const sl_peer_t *sender, const sl_node_t *message,
                    sl_request_t *request);

#endif
