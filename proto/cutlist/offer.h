/* A cut list as an order, which the boards fill in turn. */
#ifndef SL_PROTO_CUTLIST_OFFER_H
#define SL_PROTO_CUTLIST_OFFER_H

#include "proto/cutlist/cutlist.h"
#include "proto/job/ticket.h"

static inline bool sl_offer_is_repriced(const sl_cutlist_t *list, sl_order_policy_t policy)
{
    return policy == SL_POLICY_FINISH ||
           (policy == SL_POLICY_AUTO && list->has_quantities && !list->has_values);
}

/* Gives the ticket its own copy of the list's pieces, priced by the policy. `taken` says what amount of each
 * earlier plans hold. May be called again as the order moves on. Returns 0, or -ENOMEM and the refusal. */
int sl_offer_make(const sl_cutlist_t *list, const int64_t *taken, sl_order_policy_t policy,
                  sl_ticket_t *ticket, sl_refusal_t *refusal);

/* For an offer that can no longer be refused: lowers its quantities if the board could hold too many pieces.
 */
void sl_offer_cap_quantities(sl_ticket_t *ticket);

#endif
