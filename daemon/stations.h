/* The saws of the line, and which of them gets a board. Only the socket thread touches them. */
#ifndef SL_DAEMON_STATIONS_H
#define SL_DAEMON_STATIONS_H

#include "daemon/config.h"

typedef struct {
    char name[SL_MAX_STATION_NAME + 1];
    sl_saw_rules_t rules;
    int64_t seq;       /* of its last plan */
    int64_t in_hand;   /* jobs that have no plan yet */
    int64_t last_turn; /* when it last got a job, counted in jobs */
} sl_station_t;

typedef struct {
    sl_station_t items[SL_MAX_NAMES];
    size_t count;
    int64_t turns;
} sl_stations_t;

void sl_stations_init(sl_stations_t *self, const sl_config_t *config);

/* The station of that name, or NULL. With no name, the one with the fewest jobs in hand that has gone longest
 * without one. */
sl_station_t *sl_stations_choose(sl_stations_t *self, const char *name);

/* Notes that the station has been given a job. */
void sl_stations_assign(sl_stations_t *self, sl_station_t *station);

#endif
