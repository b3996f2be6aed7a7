/* Stopping, repeating, and threads. */
#include <pthread.h>
#include <unistd.h>

#include "support.h"

static sketch_t sketch;

static void no_time_gives_the_fallback(void **state)
{
    (void)state;
    sketch_panel(&sketch, 1, 15, 5);
    sl_plan_t *fallback = solve(&sketch.job, SL_ENGINE_LID, 1);
    sl_plan_t *plan = solve_with(&sketch.job, &(sl_solve_options_t){.engine = SL_ENGINE_AUTO},
                                 &(sl_limits_t){.threads = 4}, NULL);
    assert_int_equal(plan->status, SL_FALLBACK);
    assert_true(plan->value > 0 && plan->value == fallback->value);
    sl_plan_destroy(&plan);
    sl_plan_destroy(&fallback);
}

static void the_fallback_of_a_long_list_draws_on_every_piece(void **state)
{
    (void)state;
    enum { PIECES = 500, ROWS = 10, PRIZE = 1000000 };
    for (int prized = 0; prized < 3; prized++) {
        sketch_board(&sketch, 100 * ROWS, 100 * ROWS);
        for (int i = 0; i < PIECES; i++)
            sketch_piece(&sketch, 40 + i % 20, 30 + i % 25, i == prized ? PRIZE : 1)->quantity = 1;
        for (int x = 0; x < ROWS; x++)
            for (int y = 0; y < ROWS; y++)
                sketch_defect(&sketch, 100 * x, 100 * y, 100 * x + 1, 100 * y + 1);
        sl_plan_t *plan = solve(&sketch.job, SL_ENGINE_LID, 1);
        assert_true(plan->value > PRIZE + ROWS * ROWS / 2.0);
        sl_plan_destroy(&plan);
    }
}

static void a_stop_at_any_point_leaves_a_plan_and_a_true_bound(void **state)
{
    (void)state;
    sketch_panel(&sketch, 2, 15, 5);
    sl_plan_t *good = solve(&sketch.job, SL_ENGINE_AUTO, 30000000);
    for (int64_t work = 1; work < 3000000; work += work / 2 + 1) {
        for (sl_engine_t engine = SL_ENGINE_AUTO; engine <= SL_ENGINE_BTHC; engine++) {
            sl_plan_t *plan = solve(&sketch.job, engine, work);
            assert_true(plan->value > 0 && plan->bound >= good->value);
            sl_plan_destroy(&plan);
        }
    }
    sl_plan_destroy(&good);
}

static void a_seed_and_work_repeat_a_run(void **state)
{
    (void)state;
    sketch_panel(&sketch, 3, 15, 6);
    sl_plan_t *first = solve(&sketch.job, SL_ENGINE_AUTO, 10000000);
    sl_plan_t *second = solve(&sketch.job, SL_ENGINE_AUTO, 10000000);
    assert_int_equal(first->placement_count, second->placement_count);
    for (size_t i = 0; i < first->placement_count; i++)
        assert_memory_equal(&first->placements[i].rect, &second->placements[i].rect, sizeof(sl_rect_t));
    sl_plan_destroy(&first);
    sl_plan_destroy(&second);
}

typedef struct {
    pthread_t thread;
    sl_limits_t limits;
    sl_table_cache_t *cache;
    sl_plan_t *plan;
    sl_report_t report;
} worker_t;

static void *work(void *argument)
{
    worker_t *self = argument;
    sl_solve(&sketch.job, &(sl_solve_options_t){.engine = SL_ENGINE_AUTO}, &self->limits, self->cache,
             &self->plan, &self->report);
    return NULL;
}

/* These solves would never end by themselves. */
static void workers_share_a_cache_and_stop_when_told(void **state)
{
    (void)state;
    sketch_panel(&sketch, 4, 8, 8);
    sl_table_cache_t *cache = NULL;
    assert_int_equal(sl_table_cache_new(1 << 20, &cache), 0);
    worker_t workers[3];
    for (worker_t *worker = workers; worker < workers + COUNT(workers); worker++) {
        *worker = (worker_t){.limits = {.deadline = SL_NEVER, .threads = 2}, .cache = cache};
        assert_int_equal(pthread_create(&worker->thread, NULL, work, worker), 0);
    }
    sl_table_cache_work(cache, &(sl_limits_t){.deadline = SL_NEVER, .threads = 1, .work = 1000000});
    for (worker_t *worker = workers; worker < workers + COUNT(workers); worker++) {
        usleep(100000);
        worker->limits.threads = 1;
        usleep(20000);
        worker->limits.deadline = 0;
        pthread_join(worker->thread, NULL);
        assert_null(worker->report.check_failure);
        assert_true(worker->plan->value > 0);
        sl_plan_destroy(&worker->plan);
    }
    sl_table_cache_destroy(&cache);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_time_gives_the_fallback),
        cmocka_unit_test(the_fallback_of_a_long_list_draws_on_every_piece),
        cmocka_unit_test(a_stop_at_any_point_leaves_a_plan_and_a_true_bound),
        cmocka_unit_test(a_seed_and_work_repeat_a_run),
        cmocka_unit_test(workers_share_a_cache_and_stop_when_told),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
