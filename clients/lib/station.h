/* A saw's side of the line: its plans, each once and in order, across gaps and restarts of either side. */
#ifndef SL_CLIENTS_LIB_STATION_H
#define SL_CLIENTS_LIB_STATION_H

#include "clients/lib/link.h"

#define SL_AFTER_ACKNOWLEDGED (-1)

/* The texts are borrowed. One endpoint may be NULL: with no `publish` the station polls, and with no
 * `control` it gets only what is published while it listens. */
typedef struct {
    const char *name;
    const char *publish;
    const char *control;
    int64_t after; /* the seq of the last plan that is not wanted, or SL_AFTER_ACKNOWLEDGED */
} sl_station_settings_t;

typedef struct sl_station_client sl_station_client_t;

/* Returns 0 and a station that the caller owns, or a negative errno. */
int sl_station_client_new(sl_client_t *client, const sl_station_settings_t *settings,
                          sl_station_client_t **out);
void sl_station_client_destroy(sl_station_client_t **self);

/* Waits for the next plan, which lasts until the next call on the station. Returns 0, or a negative errno if
 * waiting cannot help. */
int sl_station_client_next(sl_station_client_t *self, sl_bytes_t *plan);

/* Reports the last plan as cut, or else as rejected. Needs `control`. */
int sl_station_client_ack(sl_station_client_t *self, bool cut);

#endif
