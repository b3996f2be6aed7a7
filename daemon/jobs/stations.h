/* The saws of the line. Only the socket thread touches them, but for a
 * station's name, which never changes. */
#ifndef SL_DAEMON_JOBS_STATIONS_H
#define SL_DAEMON_JOBS_STATIONS_H

#include <sys/queue.h>

#include "daemon/config/config.h"
#include "daemon/jobs/conveyor.h"
#include "daemon/journal/records/station_records.h"
#include "daemon/orders/selection.h"

/* A saw that has rejected this many plans in a row is failing. */
#define SL_REJECTIONS_FOR_AN_ALARM 3

/* One that leaves the configuration gets no new jobs, but keeps its place for the jobs and plans it has. */
typedef struct sl_station {
    char name[SL_MAX_STATION_NAME + 1];
    bool configured;
    bool paused;
    sl_station_settings_t settings; /* valid while it is configured */
    sl_station_counts_t counts;     /* as the journal has them */
    sl_conveyor_t conveyor;
    int64_t in_progress;  /* jobs that have no plan yet */
    int64_t last_turn;    /* when it last got a job, counted in jobs */
    int64_t last_contact; /* when the saw last fetched or acknowledged, or 0 */
    int64_t enrolled_at;
    int64_t quiet_until; /* no warning of dropped plans before then */
    SLIST_ENTRY(sl_station) link;
} sl_station_t;

/* Starts out zeroed. */
typedef struct {
    SLIST_HEAD(, sl_station) all;
    sl_station_t *configured[SL_MAX_NAMES];
    size_t count; /* of those */
    int64_t turns;
    int64_t contact_ns; /* for which a saw counts as there */
} sl_stations_t;

/* Returns 0, or -ENOMEM with the old settings still active. */
int sl_stations_configure(sl_stations_t *self, const sl_config_t *config);
void sl_stations_clear(sl_stations_t *self);

/* The station of that name, configured or not, or NULL. */
sl_station_t *sl_stations_find(sl_stations_t *self, const char *name);

/* For a name that a sender gave. Returns -EINVAL. */
int sl_stations_refuse_name(const char *name, sl_refusal_t *refusal);

/* As sl_stations_find, but made if need be. NULL if memory is short. */
sl_station_t *sl_stations_enrol(sl_stations_t *self, const char *name);

static inline bool sl_station_is_failing(const sl_station_t *self)
{
    return self->counts.rejected_in_a_row >= SL_REJECTIONS_FOR_AN_ALARM;
}

/* Whether boards wait while every saw that takes boards is silent. */
bool sl_stations_are_unattended(const sl_stations_t *self);

/* Takes the journal's new counts, and logs what has gone wrong or come right since the last. Entries finish
 * in the order of their commits, so the counts include just what the station has seen. */
void sl_station_update(sl_station_t *self, const sl_station_counts_t *counts);

/* Notes that the station has been given a job. */
void sl_stations_assign(sl_stations_t *self, sl_station_t *station);

/* Each adds members to the outermost map. */
void sl_stations_write_heartbeat(const sl_stations_t *self, sl_writer_t *out);

void sl_stations_write_status(const sl_stations_t *self, const sl_orders_t *orders, sl_writer_t *out);

#endif
