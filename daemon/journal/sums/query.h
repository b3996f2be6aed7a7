/* Gathers the rows of a report from the sums. It reads a little at a time, so that plans can be stored in
 * between. A board's figures are all in one sum, so each board is seen whole, before or after its ack. */
#ifndef SL_DAEMON_JOURNAL_SUMS_QUERY_H
#define SL_DAEMON_JOURNAL_SUMS_QUERY_H

#include "daemon/journal/sums/sums.h"

enum { SL_MAX_REPORT_ROWS = 10000 };

typedef enum {
    SL_BY_SECOND,
    SL_BY_MINUTE,
    SL_BY_HOUR,
    SL_BY_DAY,
    SL_BY_STATION,
    SL_BY_MATERIAL,
    SL_BY_ORDER
} sl_grouping_t;

static inline bool sl_is_by_time(sl_grouping_t by)
{
    return by <= SL_BY_DAY;
}

/* Seconds of Unix time, without the end. */
typedef struct {
    int64_t start, end;
} sl_period_t;

typedef struct {
    sl_figures_t figures;
    sl_period_t period; /* in a report by time */
    sl_length_t thickness;
    const char *spelling; /* follows the name */
    char name[];
} sl_query_row_t;

/* Starts out zeroed but for the first two. The span's ends must be on quarters of an hour, unless the sums by
 * the second still reach them. */
typedef struct {
    sl_grouping_t by;
    sl_period_t span;

    int64_t seconds_read;
    bool has_too_many_rows;
    struct {
        sl_query_row_t **items; /* in order of time or name */
        size_t count, capacity;
    } rows;
} sl_query_t;

/* Reads on until the deadline, on the clock of sl_now. Returns false once there is no more to read. */
bool sl_query_advance(sl_query_t *self, sl_store_t *store, int64_t deadline);

void sl_query_clear(sl_query_t *self);

#endif
