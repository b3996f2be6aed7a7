/* The saws in the journal: their counts, pauses and acknowledgements. */
#ifndef SL_DAEMON_JOURNAL_RECORDS_STATION_RECORDS_H
#define SL_DAEMON_JOURNAL_RECORDS_STATION_RECORDS_H

#include "daemon/journal/records/job_records.h"

typedef struct {
    int64_t seq;               /* of its last plan */
    int64_t last_acknowledged; /* the highest seq that has had an ack */
    int64_t next_seq;          /* of its first plan after that one, or 0 */
    int64_t unacknowledged;
    int64_t skipped; /* those of the unacknowledged that are below last_acknowledged */
    int64_t dropped_unacknowledged;
    int64_t rejected;
    int64_t rejected_in_a_row;
} sl_station_counts_t;

typedef struct {
    char name[SL_MAX_STATION_NAME + 1];
    bool paused;
    sl_station_counts_t counts;
} sl_station_record_t;

/* Starts out zeroed. Its owner frees the items. */
typedef struct {
    sl_station_record_t *items;
    size_t count, capacity;
} sl_station_records_t;

void sl_records_read_stations(sl_store_t *store, sl_station_records_t *out);
sl_station_counts_t sl_records_station_counts(sl_store_t *store, const char *station);
int64_t sl_records_last_seq(sl_store_t *store, const char *station);

/* Resuming also forgives the saw its rejections in a row. */
void sl_records_set_paused(sl_store_t *store, const char *station, bool paused);

typedef enum { SL_ACK_IS_NEW, SL_ACK_IS_MOOT, SL_ACK_CONTRADICTS, SL_ACK_IS_AHEAD } sl_ack_outcome_t;

/* An acknowledgement is moot if it repeats one, or if retention has dropped the plan. */
sl_ack_outcome_t sl_records_acknowledge(sl_store_t *store, const char *station, int64_t seq,
                                        sl_result_t result);

/* For a result that came from the saw itself. */
void sl_records_count_in_a_row(sl_store_t *store, const char *station, sl_result_t result);

typedef struct {
    int64_t seq;
    char id[SL_MAX_ID + 1]; /* empty if retention has dropped the plan */
} sl_plan_name_t;

sl_plan_name_t sl_records_name_plan(sl_store_t *store, const char *station, int64_t seq);

/* The plans with no ack from `first` to `last`, and dropped plans from `first` to `last_dropped` that still
 * hold pieces. Returns how many it has put into `out`, in order of seq. */
size_t sl_records_find_open_plans(sl_store_t *store, const char *station, int64_t first, int64_t last,
                                  int64_t last_dropped, sl_plan_name_t *out, size_t most);

#endif
