#include "daemon/stations.h"

void sl_stations_init(sl_stations_t *self, const sl_config_t *config)
{
    *self = (sl_stations_t){.count = config->stations.count};
    for (size_t i = 0; i < self->count; i++) {
        sl_station_t *station = &self->items[i];
        snprintf(station->name, sizeof station->name, "%s", config->stations.items[i]);
        station->rules = *sl_config_station_rules(config, station->name);
    }
}

static bool goes_before(const sl_station_t *a, const sl_station_t *b)
{
    return a->in_hand != b->in_hand ? a->in_hand < b->in_hand : a->last_turn < b->last_turn;
}

sl_station_t *sl_stations_choose(sl_stations_t *self, const char *name)
{
    sl_station_t *chosen = NULL;
    for (sl_station_t *station = self->items; station < self->items + self->count; station++)
        if (name ? strcmp(station->name, name) == 0 : !chosen || goes_before(station, chosen))
            chosen = station;
    return chosen;
}

void sl_stations_assign(sl_stations_t *self, sl_station_t *station)
{
    station->in_hand++;
    station->last_turn = ++self->turns;
}
