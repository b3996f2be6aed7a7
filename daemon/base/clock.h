/* Deadlines are on the core's monotonic clock. */
#ifndef SL_DAEMON_BASE_CLOCK_H
#define SL_DAEMON_BASE_CLOCK_H

#include "core/base/limits.h"

#define SL_SECOND (1000 * SL_NS_PER_MS)

#endif
