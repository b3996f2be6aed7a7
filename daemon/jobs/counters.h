/* What has happened since the start. The steps and the ops count, and the status reports it. Only the socket
 * thread touches the counters. */
#ifndef SL_DAEMON_JOBS_COUNTERS_H
#define SL_DAEMON_JOBS_COUNTERS_H

#include "daemon/jobs/refusal_rate.h"
#include "proto/codec/writer.h"

typedef enum {
    SL_COUNT_RECEIVED,
    SL_COUNT_REFUSED,
    SL_COUNT_DROPPED,
    SL_COUNT_DUPLICATES,
    SL_COUNT_RECOVERED,
    SL_COUNT_PLANNED,
    SL_COUNT_FALLBACK,
    SL_COUNT_FEASIBLE,
    SL_COUNT_OPTIMAL,
    SL_COUNT_LATE,
    SL_COUNT_CHECK_FAILURES,
    SL_COUNT_REJECTED,
    SL_COUNT_ALREADY_CUT,
    SL_COUNT_SPOILT,
    SL_COUNTERS
} sl_counter_t;

/* Starts out zeroed. */
typedef struct {
    int64_t of[SL_COUNTERS];
    sl_refusal_rate_t refusal_rate;
} sl_counters_t;

/* Adds a member to the outermost map. */
void sl_counters_write_status(const sl_counters_t *self, sl_writer_t *out);

#endif
