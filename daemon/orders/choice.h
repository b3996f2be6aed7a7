/* The orders that are open to a board. Only the socket thread asks. */
#ifndef SL_DAEMON_ORDERS_CHOICE_H
#define SL_DAEMON_ORDERS_CHOICE_H

#include "daemon/orders/claim.h"
#include "daemon/orders/orders.h"

/* Valid until the orders change. */
typedef struct {
    const sl_orders_t *orders;
    const char *names; /* or NULL for all in the folder */
    char separator;    /* between the names, or 0 if there is just one */
    bool has_files;    /* the folder does, so a list whose file is missing is open only by name */
    int max_open;      /* or 0 */
    sl_stock_t usual;  /* at the saw. An order takes one of its places only if it wants that, or the board. */
} sl_choice_t;

/* Of a job that names a list. */
sl_choice_t sl_choice_of_name(const sl_orders_t *orders, const char *name);

/* Of a `cutlist` setting, which may be NULL. Commas part its names, unless the whole is that of a list. */
sl_choice_t sl_choice_of_setting(const sl_orders_t *orders, const char *setting, int max_open);

/* Steps through the names, from `*rest = self->names`. Returns false after the last. */
bool sl_choice_next_name(const sl_choice_t *self, const char **rest, char name[SL_MAX_NAME + 1]);

/* The active orders, as they are served. Start with NULL. */
sl_order_t *sl_choice_next(const sl_choice_t *self, const sl_order_t *previous);

/* The one active order, or NULL if there are more or none. */
sl_order_t *sl_choice_only(const sl_choice_t *self);

/* Returns 0, or a negative errno and the refusal if no order is active, or the board could be of several
 * stocks. */
int sl_choice_judge(const sl_choice_t *self, const sl_stock_t *board, sl_refusal_t *refusal);

/* Whether such a board could yield anything. */
bool sl_choice_wants_board(const sl_choice_t *self, const sl_stock_t *board);

/* Joins the orders. Returns 0 or -ENOMEM. */
int sl_choice_start_claim(const sl_choice_t *self, const sl_stock_t *board, sl_claim_t *claim);

#endif
