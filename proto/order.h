/* A cut list as an order, which the boards fill in turn. */
#ifndef SL_PROTO_ORDER_H
#define SL_PROTO_ORDER_H

#include "proto/cutlist/cutlist.h"
#include "proto/ticket.h"

/* Gives the ticket its own copy of the list's pieces, priced by the policy. `taken` says how many of each
 * earlier plans hold. May be called again as the order moves on. Returns 0, or -ENOMEM and the refusal. */
int sl_order_offer(const sl_cutlist_t *list, const int64_t *taken, sl_order_policy_t policy,
                   sl_ticket_t *ticket, sl_refusal_t *refusal);

#endif
