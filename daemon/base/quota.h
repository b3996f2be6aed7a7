/* The bound on jobs in progress. A source that fills it cannot shut the others out: beyond the bound lies a
 * reserve, for sources that hold little. */
#ifndef SL_DAEMON_BASE_QUOTA_H
#define SL_DAEMON_BASE_QUOTA_H

#include <stdbool.h>
#include <stdint.h>

/* Sources are numbered below this. */
#define SL_SOURCES 1024

typedef struct {
    int64_t jobs;
    int64_t bytes;
} sl_load_t;

/* Starts out zeroed. */
typedef struct {
    sl_load_t total;
    sl_load_t held[SL_SOURCES];
} sl_quota_t;

/* Whether the source may add a job. */
bool sl_quota_admits(const sl_quota_t *self, sl_load_t bound, int source);

void sl_quota_take(sl_quota_t *self, int source, int64_t bytes);
void sl_quota_give_back(sl_quota_t *self, int source, int64_t bytes);

#endif
