/* The orders' part of the status. */
#ifndef SL_DAEMON_STATUS_ORDER_STATUS_H
#define SL_DAEMON_STATUS_ORDER_STATUS_H

#include "daemon/orders/revision.h"

/* Adds members to the outermost map. */
void sl_orders_write_status(const sl_orders_t *self, sl_order_policy_t policy, sl_writer_t *out);

/* Adds the members that say what a trial revision would do to its order. */
void sl_revision_write_status(const sl_revision_t *self, const sl_orders_t *orders, sl_writer_t *out);

#endif
