/* The pieces that a board is offered: what is left of its orders, in the board's material and thickness. */
#ifndef SL_CORE_ORDER_OFFER_H
#define SL_CORE_ORDER_OFFER_H

#include "core/order/choice.h"
#include "core/order/pricing.h"

/* A row that is on offer, and what a plan takes of it. */
typedef struct {
    sl_piece_t piece;
    sl_listing_t listing;
    sl_order_t *order;
    int64_t row;                     /* its number */
    size_t place;                    /* in the order, at the offer */
    int64_t priority, stack_returns; /* the order's */
    double lingering_price;          /* if an order of its priority follows */
    bool is_limited;                 /* by a quantity */
    bool is_filler;                  /* which comes after every order's other pieces */
    char *own_stack;                 /* or NULL */
    int64_t amount, last_amount;     /* of all its placements, and of the last */
} sl_share_t;

/* Its maker sets the first five, and leaves the rest zeroed. */
typedef struct {
    const sl_job_t *job;
    const sl_stock_t *stock;
    sl_order_policy_t policy;
    bool has_several; /* lists, so that only rows that could go on the board are offered */
    int max_open;

    struct {
        sl_share_t *items;
        size_t count, capacity;
    } shares;
    sl_piece_t *pieces;   /* of each share, once it is closed */
    const char *why_none; /* static text, if nothing is due */
    sl_stock_survey_t survey;
    size_t fillers;
    int open;
    bool is_full, has_match, has_wanted_match, has_waiting_order, lacks_memory;
} sl_offer_t;

/* Adds an order behind those that the offer has, and borrows its rows. */
void sl_offer_add(sl_offer_t *self, sl_order_t *order, int64_t priority);

/* Gives the job the pieces, and no more of them than it may hold. Returns 0 or -ENOMEM. */
int sl_offer_close(sl_offer_t *self, sl_job_t *job);

void sl_offer_free(sl_offer_t *self);

#endif
