/* Requests on the control socket: one map in, one map out. */
#ifndef SL_DAEMON_CONTROL_H
#define SL_DAEMON_CONTROL_H

#include "daemon/server.h"
#include "daemon/socket.h"

/* Takes a request as a ROUTER received it, and sends the reply under the same envelope. */
void sl_control_serve(sl_server_t *server, zsock_t *router, zmsg_t **request);

#endif
