/* A driver's results that the daemon does not have yet. Each is an empty file, whose name says it all, so
 * that it is either whole or absent. */
#ifndef SL_CLIENTS_STATION_RESULTS_H
#define SL_CLIENTS_STATION_RESULTS_H

#include <limits.h>

#include "clients/lib/sawline.h"

typedef struct {
    char folder[PATH_MAX];
} sl_results_t;

/* The folder is the one given, or else that of the service or the user. A failure to make it is only told,
 * here and in sl_results_keep, since it is no reason to stop a saw. */
void sl_results_open(sl_results_t *self, const char *given);

void sl_results_keep(const sl_results_t *self, const sawline_message_t *plan, sawline_result_t result);
bool sl_results_find(const sl_results_t *self, const sawline_message_t *plan, sawline_result_t *out);
void sl_results_forget(const sl_results_t *self, const sawline_message_t *plan, sawline_result_t result);

#endif
