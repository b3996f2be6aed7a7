/* Where the time of a solve went. */
#ifndef SL_CORE_BASE_STATS_H
#define SL_CORE_BASE_STATS_H

#include <stdint.h>

typedef enum {
    SL_STEP_FALLBACK,
    SL_STEP_STRIPS,
    SL_STEP_TABLES,
    SL_STEP_FIRST_PLAN,
    SL_STEP_PROOF,
    SL_STEP_LOCAL_SEARCH,
    SL_STEP_BEAM,
    SL_STEP_POLISH,
    SL_STEP_SHORTEN,
    SL_STEP_BTHC,
    SL_STEP_FINISH,
    SL_STEPS
} sl_step_t;

static inline const char *sl_step_name(sl_step_t step)
{
    static const char *const names[SL_STEPS] = {
        [SL_STEP_FALLBACK] = "fallback", [SL_STEP_STRIPS] = "strips",
        [SL_STEP_TABLES] = "tables",     [SL_STEP_FIRST_PLAN] = "first_plan",
        [SL_STEP_PROOF] = "proof",       [SL_STEP_LOCAL_SEARCH] = "local_search",
        [SL_STEP_BEAM] = "beam",         [SL_STEP_POLISH] = "polish",
        [SL_STEP_SHORTEN] = "shorten",   [SL_STEP_BTHC] = "bthc",
        [SL_STEP_FINISH] = "finish",
    };
    return names[step];
}

/* Of one thread. */
typedef struct {
    int64_t ns[SL_STEPS];
    int64_t work[SL_STEPS];
} sl_stats_t;

#endif
