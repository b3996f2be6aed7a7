/* The clean table against the plain recurrence, its cache, and the prices that are refined on it. */
#include "core/table/subgradient.h"
#include "core/table/table_build.h"
#include "support.h"

enum { LENGTH = 230, WIDTH = 170, ITEMS = 6, STAGES = 3 };

static const sl_limits_t unlimited = {.deadline = SL_NEVER, .threads = 1};

/* By stages left, with 0 for no limit, and then by first axis. */
static sl_score_t expected[STAGES + 1][2][LENGTH + 1][WIDTH + 1];

static sl_table_spec_t draw_spec(uint64_t seed, int stages, sl_item_t items[ITEMS])
{
    sl_random_t random = {seed};
    for (int i = 0; i < ITEMS; i++) {
        sl_length_t length = between(&random, 7, 60);
        sl_length_t width = between(&random, 5, 50);
        items[i] = (sl_item_t){{length, width}, length * width + between(&random, 0, 40)};
    }
    return (sl_table_spec_t){
        items, ITEMS, {LENGTH, WIDTH}, {{{SL_X, stages}, {SL_Y, stages}}, stages > 0 ? 2 : 1}};
}

static sl_score_t recurrence(const sl_item_t *items, int left, sl_axis_t axis, int x, int y)
{
    sl_score_t(*same)[WIDTH + 1] = expected[left][axis];
    sl_score_t best = left > 1 ? expected[left - 1][sl_other(axis)][x][y] : 0;
    for (int i = 0; i < ITEMS; i++)
        if (items[i].size[SL_X] == x && items[i].size[SL_Y] == y)
            best = SL_MAX(best, (sl_score_t)items[i].score);
    for (int at = 1; (left == 0 || axis == SL_X) && at <= x / 2; at++)
        best = SL_MAX(best, same[at][y] + same[x - at][y]);
    for (int at = 1; (left == 0 || axis == SL_Y) && at <= y / 2; at++)
        best = SL_MAX(best, same[x][at] + same[x][y - at]);
    return best;
}

static void work_out(const sl_item_t *items)
{
    for (int layer = 0; layer < 2 * (STAGES + 1); layer++)
        for (int x = 1; x <= LENGTH; x++)
            for (int y = 1; y <= WIDTH; y++)
                expected[layer / 2][layer % 2][x][y] = recurrence(items, layer / 2, layer % 2, x, y);
}

/* In steps of the least work, so that it stops and goes on after every tile. */
static sl_table_t *build(const sl_table_spec_t *spec, int side)
{
    sl_budget_t budget = sl_budget_start(&unlimited, 0);
    sl_table_t *table = NULL;
    assert_int_equal(sl_table_new(spec, side, SIZE_MAX, &budget, &table), 0);
    sl_limits_t brief = {.deadline = SL_NEVER, .threads = 1, .work = 1};
    do
        budget = sl_budget_start(&brief, 0);
    while (!sl_table_build(table, &budget));
    return table;
}

static void compare(const sl_table_t *table, sl_stage_t stage)
{
    for (int x = 1; x <= LENGTH; x++) {
        for (int y = 1; y <= WIDTH; y++) {
            sl_score_t score = sl_table_score(table, stage, &(sl_rect_t){{0, 0}, {x, y}});
            sl_score_t best = expected[stage.left][stage.axis][x][y];
            assert_in_range(score, sl_table_is_exact(table) ? best : 0, best);
        }
    }
}

static void matches_the_recurrence(void **state)
{
    (void)state;
    sl_item_t items[ITEMS];
    for (uint64_t seed = 1; seed <= 3; seed++) {
        for (int stages = 0; stages <= STAGES; stages += STAGES) {
            sl_table_spec_t spec = draw_spec(seed, stages, items);
            if (stages == 0)
                work_out(items);
            sl_table_t *exact = build(&spec, 256);
            sl_table_t *thinned = build(&spec, 64);
            assert_true(sl_table_is_exact(exact));
            assert_false(sl_table_is_exact(thinned));
            for (int layer = stages > 0 ? 2 : 0; layer < 2 * (stages + 1); layer++) {
                compare(exact, (sl_stage_t){layer % 2, layer / 2});
                compare(thinned, (sl_stage_t){layer % 2, layer / 2});
            }
            sl_table_destroy(&exact);
            sl_table_destroy(&thinned);
        }
    }
}

static sl_status_t status_with(const sl_job_t *job, int64_t work, sl_table_cache_t *cache)
{
    sl_limits_t limits = {.deadline = SL_NEVER, .threads = 1, .work = work};
    sl_plan_t *plan = solve_with(job, &(sl_solve_options_t){.engine = SL_ENGINE_AUTO}, &limits, cache);
    sl_status_t status = plan->status;
    sl_plan_destroy(&plan);
    return status;
}

static void later_boards_get_the_table(void **state)
{
    (void)state;
    static sketch_t sketch;
    sketch_panel(&sketch, 1, 12, 0);
    for (int by_idle_work = 0; by_idle_work < 2; by_idle_work++) {
        sl_table_cache_t *cache = NULL;
        assert_int_equal(sl_table_cache_new(SL_DEFAULT_CACHE_BYTES, &cache), 0);
        assert_int_equal(status_with(&sketch.job, 1000000, cache), SL_FEASIBLE);
        while (by_idle_work && sl_table_cache_work(cache, &unlimited))
            continue;
        int boards = 1;
        while (boards < 500 && status_with(&sketch.job, 1000000, cache) != SL_OPTIMAL)
            boards++;
        assert_in_range(boards, 1, by_idle_work ? 1 : 499);
        sl_table_cache_destroy(&cache);
    }
}

static void a_long_list_gets_its_exact_table_too(void **state)
{
    (void)state;
    static sketch_t sketch;
    sketch_panel(&sketch, 1, 300, 0);
    sketch.job.board[SL_X] = sketch.job.board[SL_Y] = units(1500);
    sl_table_cache_t *cache = NULL;
    assert_int_equal(sl_table_cache_new(SL_DEFAULT_CACHE_BYTES, &cache), 0);
    assert_int_equal(status_with(&sketch.job, 3000000, cache), SL_FEASIBLE);
    while (sl_table_cache_work(cache, &(sl_limits_t){.deadline = sl_now() + SL_NS_PER_MS, .threads = 1}))
        continue;
    assert_int_equal(status_with(&sketch.job, AMPLE_WORK, cache), SL_OPTIMAL);
    sl_table_cache_destroy(&cache);
}

static const sl_table_t *borrow_list(sl_table_cache_t *cache, uint64_t seed, int64_t work)
{
    sl_item_t items[ITEMS];
    sl_table_spec_t spec = draw_spec(seed, 0, items);
    sl_limits_t limits = {.deadline = SL_NEVER, .threads = 1, .work = work};
    sl_budget_t budget = sl_budget_start(&limits, 0);
    return sl_table_cache_borrow(cache, &spec, 0.5, &budget);
}

static void a_series_goes_on_after_its_finer_tables_are_evicted(void **state)
{
    (void)state;
    sl_table_cache_t *cache = NULL;
    assert_int_equal(sl_table_cache_new(1 << 20, &cache), 0);
    const sl_table_t *coarse = NULL;
    for (int64_t work = 1000; !coarse; work += 1000)
        coarse = borrow_list(cache, 1, work);
    assert_false(sl_table_is_exact(coarse));
    while (sl_table_cache_work(cache, &unlimited))
        continue;
    for (uint64_t seed = 2; seed < 20; seed++)
        sl_table_cache_return(cache, borrow_list(cache, seed, AMPLE_WORK));
    sl_table_cache_return(cache, coarse);
    assert_true(sl_table_is_exact(borrow_list(cache, 1, AMPLE_WORK)));
    sl_table_cache_destroy(&cache);
}

/* Returns the work that a new cache took to reach the exact table, or 0 if it stopped short. */
static int64_t work_to_exact(const sl_table_spec_t *spec, int64_t work)
{
    sl_table_cache_t *cache = NULL;
    assert_int_equal(sl_table_cache_new(SL_DEFAULT_CACHE_BYTES, &cache), 0);
    sl_limits_t limits = {.deadline = SL_NEVER, .threads = 1, .work = work};
    sl_budget_t budget = sl_budget_start(&limits, 0);
    bool is_exact = sl_table_is_exact(sl_table_cache_borrow(cache, spec, 0.5, &budget));
    sl_table_cache_destroy(&cache);
    return is_exact ? budget.work : 0;
}

static void a_short_last_step_is_not_taken_for_a_long_one(void **state)
{
    (void)state;
    for (uint64_t seed = 1; seed <= 4; seed++) {
        sl_item_t items[ITEMS];
        sl_table_spec_t spec = draw_spec(seed, 0, items);
        spec.extent[SL_X] = spec.extent[SL_Y] = 620;
        int64_t needed = work_to_exact(&spec, AMPLE_WORK);
        assert_true(needed > 0);
        assert_int_equal(work_to_exact(&spec, needed * 3 / 2), needed);
    }
}

static void the_cache_keeps_to_its_cap(void **state)
{
    (void)state;
    static sketch_t sketch;
    size_t cap = 1 << 20;
    sl_table_cache_t *cache = NULL;
    assert_int_equal(sl_table_cache_new(cap, &cache), 0);
    for (uint64_t seed = 1; seed <= 12; seed++) {
        sketch_panel(&sketch, seed, 15, 0);
        assert_int_equal(status_with(&sketch.job, 5000000, cache), SL_FEASIBLE);
        while (sl_table_cache_work(cache, &unlimited))
            continue;
        assert_in_range(sl_table_cache_bytes(cache), 1, cap);
    }
    sl_table_cache_destroy(&cache);
}

/* The board holds two halves. The best plan has the one precious half and a plain one, and the table agrees
 * once the precious half is no dearer than a plain one. */
static void a_scarce_piece_is_priced_down_to_its_substitute(void **state)
{
    (void)state;
    static sketch_t sketch;
    sketch_board(&sketch, 100, 100);
    sketch_piece(&sketch, 100, 50, 1001)->quantity = 1;
    sketch_piece(&sketch, 100, 50, 300);
    sl_problem_t *problem;
    assert_int_equal(sl_problem_new(&sketch.job, &problem), 0);
    sl_budget_t budget = sl_budget_start(&unlimited, 0);
    double prices[] = {1001, 299};
    sl_refine_prices(problem, 1301, SL_STRIPE, &budget, prices);
    assert_in_range(prices[0], 290, 310);
    assert_true(prices[1] == 300);
    sl_problem_destroy(&problem);
}

static void refining_does_not_lay_every_copy_that_would_fit(void **state)
{
    (void)state;
    static sketch_t sketch;
    sketch_board(&sketch, 2000, 2000);
    sketch_piece(&sketch, 1, 1, 9)->quantity = 5;
    sl_problem_t *problem;
    assert_int_equal(sl_problem_new(&sketch.job, &problem), 0);
    sl_budget_t budget = sl_budget_start(&unlimited, 0);
    sl_refine_prices(problem, 5, SL_STRIPE, &budget, (double[]){1});
    assert_in_range(budget.work, 1, 2000 * 2000);
    sl_problem_destroy(&problem);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(matches_the_recurrence),
        cmocka_unit_test(later_boards_get_the_table),
        cmocka_unit_test(a_long_list_gets_its_exact_table_too),
        cmocka_unit_test(a_series_goes_on_after_its_finer_tables_are_evicted),
        cmocka_unit_test(a_short_last_step_is_not_taken_for_a_long_one),
        cmocka_unit_test(the_cache_keeps_to_its_cap),
        cmocka_unit_test(a_scarce_piece_is_priced_down_to_its_substitute),
        cmocka_unit_test(refining_does_not_lay_every_copy_that_would_fit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
