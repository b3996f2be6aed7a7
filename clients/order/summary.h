/* How far a run's boards got with its orders, for people. */
#ifndef SL_CLIENTS_ORDER_SUMMARY_H
#define SL_CLIENTS_ORDER_SUMMARY_H

#include "clients/order/local_orders.h"

/* Starts out zeroed, but for the unit. */
typedef struct {
    const char *unit; /* of the boards, or NULL */
    int64_t boards, boards_used, pieces, cuts;
    double used_area, piece_area, cut_length;
} sl_summary_t;

void sl_summary_add(sl_summary_t *self, const sl_job_t *job, const sl_plan_t *plan);
void sl_summary_print(const sl_summary_t *self, const sl_local_orders_t *orders, FILE *stream);

#endif
