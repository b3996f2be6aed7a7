/* Runs a saw's driver on one plan. */
#ifndef SL_CLIENTS_STATION_DRIVER_H
#define SL_CLIENTS_STATION_DRIVER_H

#include <signal.h>

#include "clients/lib/sawline.h"

typedef struct {
    const char *program;
    sigset_t mask;              /* of signals, for the program */
    sawline_station_t *station; /* which stays in contact meanwhile */
    int contact_ms;
} sl_driver_t;

/* SIGCHLD must be blocked. A driver that did not run to its end has given no result for the board: this then
 * returns false after saying so. */
bool sl_driver_run(const sl_driver_t *self, sawline_message_t *plan, sawline_result_t *out);

#endif
