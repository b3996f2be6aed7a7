/* Logs who has asked for a change to the line. */
#ifndef SL_DAEMON_OPS_AUDIT_H
#define SL_DAEMON_OPS_AUDIT_H

#include "daemon/ops/table.h"

/* The user on whose behalf the sender asks, and the station, may each be NULL. */
void sl_audit_request(const sl_op_t *op, const sl_node_t *message, const sl_peer_t *sender,
                      const sl_peer_t *user, const char *station);

#endif
