#include "tests/fuzz/trial.h"

#include <math.h>

#include "proto/codec/json.h"
#include "proto/job/answer.h"
#include "tests/fuzz/support.h"

#define CACHE_BYTES ((size_t)16 << 20)
#define ROUNDING (1 + 1e-9)

static void solve_with_each_engine(sl_ticket_t *ticket, const run_t *runs, size_t count, bool reads_answers)
{
    sl_table_cache_t *cache;
    REQUIRE(sl_table_cache_new(CACHE_BYTES, &cache) == 0);
    double fallback = 0, best = 0, bound = INFINITY;
    for (size_t i = 0; i < count; i++) {
        const sl_limits_t limits = {.deadline = SL_NEVER, .threads = 1, .work = runs[i].work};
        ticket->options.engine = runs[i].engine;
        sl_plan_t *plan;
        sl_report_t report;
        REQUIRE(sl_solve(&ticket->job, &ticket->options, &limits, cache, &plan, &report) == 0);
        if (report.check_failure)
            fail(report.check_failure);
        if (runs[i].engine == SL_ENGINE_LID)
            fallback = plan->value;
        best = fmax(best, plan->value);
        bound = fmin(bound, plan->status == SL_OPTIMAL ? plan->value : plan->bound);
        REQUIRE(isfinite(plan->bound) && plan->yield <= ROUNDING);
        REQUIRE(fallback <= plan->value * ROUNDING);
        REQUIRE(best <= bound * ROUNDING);

        if (reads_answers) {
            sl_writer_t answer = {0};
            sl_write_plan(&answer, ticket, plan);
            require_readable(&answer);
        }
        sl_plan_destroy(&plan);
    }
    sl_table_cache_destroy(&cache);
}

static void print_job(sl_bytes_t job)
{
    sl_writer_t json = {0};
    if (sl_msgpack_to_json(job, &json) == 0)
        printf("%.*s\n", (int)json.buffer.size, json.buffer.data);
    fflush(stdout);
    sl_writer_reset(&json);
}

void try_job(sl_bytes_t job, const run_t *runs, size_t count, bool reads_answers)
{
    if (getenv("SAWLINE_PRINT_JOB"))
        print_job(job);
    sl_ticket_t *ticket = decode(job);
    if (ticket)
        solve_with_each_engine(ticket, runs, count, reads_answers);
    sl_ticket_destroy(&ticket);
}
