/* Keeps a view up to date, across restarts of the daemon. */
#ifndef SL_CLIENTS_MONITOR_WATCH_H
#define SL_CLIENTS_MONITOR_WATCH_H

#include "clients/lib/link.h"
#include "clients/monitor/view.h"

/* Starts out zeroed but for the first four. */
typedef struct {
    sl_client_t *client;
    const char *control;
    const char *publish; /* NULL to take it from the daemon's status */
    sl_view_t *view;

    sl_link_t *requests, *subscription;
    bool is_in_trouble;
    int64_t good_turns;   /* since the daemon was last out of reach */
    uint64_t losses;      /* the rejected plans and spoilt pieces that it had counted at the last look */
    int turns_to_history; /* that is read for their sake, or 0 */
} sl_watch_t;

/* Returns 0, or a negative errno and the client's trouble if an endpoint can never work. */
int sl_watch_open(sl_watch_t *self);
void sl_watch_close(sl_watch_t *self);

/* Asks for the status, and now and then for the history, and then listens for half a second. */
void sl_watch_take_turn(sl_watch_t *self);

#endif
