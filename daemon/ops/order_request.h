/* What the requests that change one active order share. Each takes effect once it is on disk. */
#ifndef SL_DAEMON_OPS_ORDER_REQUEST_H
#define SL_DAEMON_OPS_ORDER_REQUEST_H

#include "daemon/ops/op.h"

typedef struct sl_order_request {
    /* On the journal's thread. It calls sl_order_request_may_change before it changes anything. */
    void (*store)(struct sl_order_request *self, sl_store_t *store);

    /* On the socket thread, if it was stored. It may add to the reply. */
    void (*confirm)(struct sl_order_request *self, sl_writer_t *reply);

    sl_line_order_t *order;
    int64_t version;                /* that it was made from */
    int64_t number;                 /* a priority or a count */
    size_t place;                   /* of a row among the rows */
    int64_t row;                    /* its number */
    char request_id[SL_MAX_ID + 1]; /* or empty */

    sl_entry_t entry;
    sl_request_t request;
    char by[SL_MAX_NAME + 1];
    sl_orders_t *orders;
    sl_rows_t *rows; /* as the request found them */

    /* What the journal found. */
    sl_refusal_t refusal;
    bool is_repeat;
    sl_order_record_t record;
    sl_progress_list_t progress;
} sl_order_request_t;

/* Takes a draft with the first group of members. Returns as a handler does. */
int sl_order_request_submit(const sl_call_t *call, const sl_order_request_t *draft);

/* Notes the change, unless its order has changed since the request's version; or any order, for one that
 * moves among the others. */
bool sl_order_request_may_change(sl_order_request_t *self, sl_store_t *store, const char *change,
                                 bool concerns_all);

#endif
