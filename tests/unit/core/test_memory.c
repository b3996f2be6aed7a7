/* Running out of memory at any allocation. The linker sends the core's calls here. */
#include <errno.h>

#include "support.h"

enum { WORK = 600000 };

static int64_t allocations;
static int64_t first_failure;
static int64_t last_failure;

static bool fails(void)
{
    allocations++;
    return allocations >= first_failure && allocations <= last_failure;
}

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the linker chooses these names. */
#define WRAP(name, parameters, arguments)                                                                    \
    void *__real_##name parameters;                                                                          \
    void *__wrap_##name parameters;                                                                          \
    void *__wrap_##name parameters                                                                           \
    {                                                                                                        \
        return fails() ? NULL : __real_##name arguments;                                                     \
    }

WRAP(malloc, (size_t bytes), (bytes))
WRAP(calloc, (size_t count, size_t size), (count, size))
WRAP(realloc, (void *memory, size_t bytes), (memory, bytes))
WRAP(aligned_alloc, (size_t alignment, size_t bytes), (alignment, bytes))
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */

/* Returns false if the solve ended before the first failure. */
static bool solve_failing(const sl_job_t *job, sl_engine_t engine, int64_t first, int64_t last,
                          double reachable)
{
    sl_table_cache_t *cache = NULL;
    assert_int_equal(sl_table_cache_new(SL_DEFAULT_CACHE_BYTES, &cache), 0);
    sl_plan_t *plan = NULL;
    sl_report_t report;
    allocations = 0;
    first_failure = first;
    last_failure = last;
    int result =
        sl_solve(job, &(sl_solve_options_t){.engine = engine, .bthc = SL_BTHC_DEFAULTS},
                 &(sl_limits_t){.deadline = SL_NEVER, .threads = 1, .work = WORK}, cache, &plan, &report);
    last_failure = 0;
    if (result == 0) {
        assert_null(report.check_failure);
        assert_true(plan->bound >= reachable);
    } else {
        assert_int_equal(result, -ENOMEM);
        assert_null(plan);
    }
    sl_plan_destroy(&plan);
    sl_table_cache_destroy(&cache);
    return allocations >= first;
}

static void a_solve_gives_a_true_plan_or_says_that_memory_is_short(void **state)
{
    (void)state;
    static sketch_t sketch;
    for (int rules = 0; rules < 8; rules++) {
        sketch_board(&sketch, 30, 20);
        sketch_piece(&sketch, 9, 7, 70)->quantity = rules & 1 ? 2 : SL_NO_LIMIT;
        sketch_piece(&sketch, 6, 8, 45)->rotate = true;
        sketch_defect(&sketch, 10, 8, 12, 9);
        sketch_defect(&sketch, 22, 3, 23, 5);
        sketch.job.saw =
            (sl_saw_t){.max_stages = rules & 2 ? 3 : 0, .avoids_defects = rules & 4, .keeps_offcuts = true};
        sl_plan_t *best = solve(&sketch.job, SL_ENGINE_AUTO, AMPLE_WORK);
        for (sl_engine_t engine = SL_ENGINE_AUTO; engine <= SL_ENGINE_BTHC; engine++)
            for (int64_t at = 1; solve_failing(&sketch.job, engine, at, at, best->value); at++)
                solve_failing(&sketch.job, engine, at, INT64_MAX, best->value);
        sl_plan_destroy(&best);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_solve_gives_a_true_plan_or_says_that_memory_is_short),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
