/* Deadlines are on the core's monotonic clock. The wall clock only dates the journal's records. */
#ifndef SL_DAEMON_BASE_CLOCK_H
#define SL_DAEMON_BASE_CLOCK_H

#include <time.h>

#include "core/base/limits.h"

#define SL_SECOND (1000 * SL_NS_PER_MS)

static inline int64_t sl_unix_ms(void)
{
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    return (int64_t)now.tv_sec * 1000 + now.tv_nsec / SL_NS_PER_MS;
}

#endif
