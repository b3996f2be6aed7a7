/* Requests on the control socket: one map in, one map out. This finds a request's row in the table, checks
 * the sender against it, reads the fields and calls the handler. */
#ifndef SL_DAEMON_OPS_CONTROL_H
#define SL_DAEMON_OPS_CONTROL_H

#include "daemon/ops/op.h"

typedef struct {
    zsock_t *socket;
    const sl_auth_t *auth;
    sl_op_context_t ops;
} sl_control_t;

/* Takes a request as the ROUTER received it. The reply goes under the same envelope, now or once the journal
 * has done its part. */
void sl_control_serve(const sl_control_t *self, sl_inbound_t *inbound);

/* Takes a request, and refuses it as busy. */
void sl_control_shed(const sl_control_t *self, zmsg_t **message);

#endif
