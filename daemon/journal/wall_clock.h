/* The wall clock, which dates the journal's records. No deadline depends on it. */
#ifndef SL_DAEMON_JOURNAL_WALL_CLOCK_H
#define SL_DAEMON_JOURNAL_WALL_CLOCK_H

#include <time.h>

#include "core/base/limits.h"

static inline int64_t sl_unix_ms(void)
{
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    return (int64_t)now.tv_sec * 1000 + now.tv_nsec / SL_NS_PER_MS;
}

#endif
