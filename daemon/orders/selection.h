/* The cut lists that a job or a setting names. */
#ifndef SL_DAEMON_ORDERS_SELECTION_H
#define SL_DAEMON_ORDERS_SELECTION_H

#include "daemon/orders/orders.h"

typedef struct {
    const char *names; /* or NULL for all */
    char separator;    /* between them, or 0 if there is just one */
} sl_selection_t;

/* Of a `cutlist` setting, which may be NULL. Commas part its names, unless the whole is that of a list. */
sl_selection_t sl_selection_of_setting(const sl_orders_t *orders, const char *setting);

/* Takes the first name off the front. Returns false if there is none. */
bool sl_selection_take(sl_selection_t *self, char name[SL_MAX_NAME + 1]);

/* Those that are active. The choice is valid until the next is made, or the orders change. */
sl_choice_t sl_orders_choose(const sl_orders_t *self, sl_selection_t selection);

/* Says why none of them is active, and returns a negative errno. */
int sl_selection_refuse(sl_selection_t self, const sl_orders_t *orders, sl_refusal_t *refusal);

#endif
