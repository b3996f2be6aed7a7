/* A report for a person, on standard output. */
#ifndef SL_CLIENTS_REPORT_TEXT_H
#define SL_CLIENTS_REPORT_TEXT_H

#include "clients/report/reply.h"

/* The span and its total. */
void sl_report_print_total(const sl_report_reply_t *reply);

/* A table of the rows, if there are any. */
void sl_report_print_rows(const sl_report_reply_t *reply);

#endif
