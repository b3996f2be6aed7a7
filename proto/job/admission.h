/* Whether a board may join the orders that are open to it. Each returns 0, or a negative errno and the
 * refusal. */
#ifndef SL_PROTO_JOB_ADMISSION_H
#define SL_PROTO_JOB_ADMISSION_H

#include "core/order/claim.h"
#include "proto/job/ticket.h"

/* Refuses a board that has to say which material or thickness it is. */
int sl_require_stock(const sl_choice_t *choice, const sl_stock_t *board, sl_refusal_t *refusal);

/* For a ticket that has its saw. The claim borrows it, and is to be freed either way. */
int sl_ticket_join_orders(sl_ticket_t *self, const sl_choice_t *choice, sl_claim_t *claim,
                          sl_refusal_t *refusal);

#endif
