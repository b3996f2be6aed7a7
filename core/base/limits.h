/* What one solve may use. */
#ifndef SL_CORE_BASE_LIMITS_H
#define SL_CORE_BASE_LIMITS_H

#include <stdatomic.h>
#include <stdint.h>

#define SL_NEVER INT64_MAX
#define SL_NS_PER_MS INT64_C(1000000)
#define SL_MAX_THREADS 64

/* Another thread may lower the two atomic fields while the solve runs; a deadline of 0 stops it at once. */
typedef struct {
    _Atomic int64_t deadline; /* on the clock of sl_now, or SL_NEVER */
    _Atomic int threads;      /* the caller's included; the solve starts and joins the others */
    /* 0 for no limit. A unit is about a nanosecond on a fast core. With one thread and no deadline, the same
     * job, seed, cache content and work give the same plan on any machine. */
    int64_t work;
} sl_limits_t;

/* Monotonic nanoseconds, which no step of the wall clock moves. */
int64_t sl_now(void);

#endif
