#include "tests/fuzz/trial.h"

#include <math.h>

#include "proto/codec/json.h"
#include "proto/job/answer.h"
#include "tests/fuzz/support.h"

#define CACHE_BYTES ((size_t)16 << 20)
#define ROUNDING (1 + 1e-9)

void try_job(const sl_job_t *job, const run_t *runs, size_t count, const sl_ticket_t *ticket)
{
    sl_solve_options_t options = ticket ? ticket->options : (sl_solve_options_t){.bthc = SL_BTHC_DEFAULTS};
    sl_table_cache_t *cache;
    REQUIRE(sl_table_cache_new(CACHE_BYTES, &cache) == 0);
    double fallback = 0, best = 0, bound = INFINITY;
    for (size_t i = 0; i < count; i++) {
        const sl_limits_t limits = {.deadline = SL_NEVER, .threads = 1, .work = runs[i].work};
        options.engine = runs[i].engine;
        sl_plan_t *plan;
        sl_report_t report;
        REQUIRE(sl_solve(job, &options, &limits, cache, &plan, &report) == 0);
        if (report.check_failure)
            fail(report.check_failure);
        if (runs[i].engine == SL_ENGINE_LID)
            fallback = plan->value;
        best = fmax(best, plan->value);
        bound = fmin(bound, plan->status == SL_OPTIMAL ? plan->value : plan->bound);
        REQUIRE(isfinite(plan->bound) && plan->yield <= ROUNDING);
        REQUIRE(fallback <= plan->value * ROUNDING);
        REQUIRE(best <= bound * ROUNDING);

        if (ticket) {
            sl_writer_t answer = {0};
            sl_write_plan(&answer, ticket, plan);
            require_readable(&answer);
        }
        sl_plan_destroy(&plan);
    }
    sl_table_cache_destroy(&cache);
}

void print_job(sl_bytes_t job)
{
    sl_writer_t json = {0};
    if (sl_msgpack_to_json(job, &json) == 0)
        printf("%.*s\n", (int)json.buffer.size, json.buffer.data);
    fflush(stdout);
    sl_writer_reset(&json);
}
