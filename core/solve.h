/* The core's front door: a job goes in, and a checked plan comes out by the deadline. */
#ifndef SL_CORE_SOLVE_H
#define SL_CORE_SOLVE_H

#include "core/base/limits.h"
#include "core/model/job.h"
#include "core/model/plan.h"
#include "core/search/bthc.h"
#include "core/table/table_cache.h"

typedef enum { SL_ENGINE_AUTO, SL_ENGINE_BTHC, SL_ENGINE_LID } sl_engine_t;

typedef struct {
    sl_engine_t engine;
    sl_bthc_options_t bthc;
    uint64_t seed;
    bool is_order; /* the pieces are all that an order lacks, so a board that holds them all should keep its
                      end whole */
    const sl_tuning_t *tuning;     /* or NULL for the defaults */
    int64_t delivery_ns_per_piece; /* kept back from the search, for the caller to encode a large plan */
} sl_solve_options_t;

typedef struct {
    int64_t work;              /* spent by the calling thread, in the unit of sl_limits_t */
    const char *check_failure; /* static text: why the search's plan gave way to the fallback, or NULL */
    sl_stats_t stats;          /* of the calling thread */
    sl_step_t found_by;
} sl_report_t;

/* Always makes the fallback, then searches within the limits. Any thread may call it, sharing one cache.
 * Returns 0 and a plan that has passed the checker and that the caller owns, or -ENOMEM. */
int sl_solve(const sl_job_t *job, const sl_solve_options_t *options, const sl_limits_t *limits,
             sl_table_cache_t *cache, sl_plan_t **plan, sl_report_t *report);

#endif
