/* The pieces that a board is offered: what is left of its orders, in the board's material and thickness. */
#ifndef SL_PROTO_ORDER_OFFER_H
#define SL_PROTO_ORDER_OFFER_H

#include "proto/cutlist/cutlist.h"
#include "proto/job/pieces.h"
#include "proto/job/ticket.h"

/* How one row of a list stands, in amounts. */
typedef struct {
    int64_t wanted; /* in all, or SL_NO_LIMIT */
    int64_t taken;  /* by earlier plans */
    void *account;  /* for the listing of its piece */
} sl_standing_t;

typedef struct {
    sl_piece_t *items;
    size_t count, capacity;
} sl_pieces_t;

/* Its maker sets the first four, and leaves the rest zeroed. */
typedef struct {
    sl_ticket_t *ticket;
    sl_order_policy_t policy;
    bool has_several; /* lists, so that only rows that could go on the board are offered */
    int max_open;     /* the most unfinished orders that the saw may have, or 0 */

    sl_pieces_t pieces;
    sl_pieces_t fillers; /* which come after every order's other pieces */
    struct {
        double *items; /* that the last order's pieces get if one of its priority follows */
        size_t count, capacity;
        int64_t priority;
    } lingering_prices;
    sl_stock_t stock; /* the board's, completed by the rows that have matched it */
    int open;
    bool is_full, is_ambiguous, has_match, has_wanted_match, has_waiting_order, lacks_memory;
} sl_offer_t;

static inline bool sl_offer_is_repriced(const sl_cutlist_t *list, sl_order_policy_t policy)
{
    return policy == SL_POLICY_FINISH ||
           (policy == SL_POLICY_AUTO && list->has_quantities && !list->has_values);
}

/* Adds an order behind those that the offer has, priced by the policy. Nothing is borrowed. */
void sl_offer_add(sl_offer_t *self, const char *name, int64_t priority, const sl_cutlist_t *list,
                  const sl_standing_t *rows);

/* Gives the ticket the pieces, in place of any earlier offer's. Returns 0 or -ENOMEM. */
int sl_offer_close(sl_offer_t *self);

/* For an offer that can no longer be refused: lowers its quantities if the board could hold too many pieces.
 */
void sl_offer_cap_quantities(sl_ticket_t *ticket);

#endif
