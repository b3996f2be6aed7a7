/* The plans of the last hours, summed by the second: those that the monitor has heard, and before them those
 * of the daemon's reports. It takes no lock and reads no clock. */
#ifndef SL_CLIENTS_MONITOR_TREND_H
#define SL_CLIENTS_MONITOR_TREND_H

#include "proto/codec/writer.h"

enum { SL_TREND_MINUTES = 8 * 60, SL_TREND_BUCKETS = 12 };

/* Upper ends of the buckets of latency, in seconds. */
extern const double sl_trend_buckets[SL_TREND_BUCKETS];

/* Since the monitor started. */
typedef struct {
    int64_t plans;
    int64_t plans_within[SL_TREND_BUCKETS];
    double elapsed_s;
    double board_area, piece_area;
} sl_trend_totals_t;

typedef struct {
    int64_t second; /* on a steady clock, counted from the monitor's start */
    int64_t wall;   /* for people */
} sl_moment_t;

typedef struct sl_trend sl_trend_t;

/* NULL if memory is short. */
sl_trend_t *sl_trend_new(sl_moment_t now);
void sl_trend_destroy(sl_trend_t **self);

void sl_trend_add_plan(sl_trend_t *self, sl_bytes_t plan, sl_moment_t now);
void sl_trend_add_refusal(sl_trend_t *self, sl_bytes_t refusal, sl_moment_t now);

/* Takes the rows that end by the given Unix second, from a report by time that runs until now. A row replaces
 * what was heard, which knows nothing of rejections, so it may be given again. */
void sl_trend_add_history(sl_trend_t *self, sl_bytes_t report, int64_t until, sl_moment_t now);

sl_trend_totals_t sl_trend_totals(const sl_trend_t *self);

/* Adds members to the outermost map, for the last minutes, of which there are 1 to SL_TREND_MINUTES. */
void sl_trend_write(const sl_trend_t *self, int minutes, sl_moment_t now, sl_writer_t *out);

#endif
