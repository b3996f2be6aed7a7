/* Requests on the control socket: one map in, one map out. */
#ifndef SL_DAEMON_OPS_CONTROL_H
#define SL_DAEMON_OPS_CONTROL_H

#include "daemon/line.h"
#include "daemon/net/inbox.h"
#include "daemon/server.h"

/* Takes a request as the ROUTER received it. The reply goes under the same envelope, now or once the journal
 * has done its part. */
void sl_control_serve(sl_server_t *server, sl_line_t *line, sl_inbound_t *inbound);

/* Takes a request, and refuses it as busy. */
void sl_control_shed(sl_line_t *line, zmsg_t **message);

#endif
