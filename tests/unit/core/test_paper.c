/* The boards of Vianna and Arenales (2006), Tables 1 to 4. */
#include "core/search/local/first_plan.h"
#include "support.h"

typedef struct {
    int published;
    int optimum;
    int defects[5][4];
} example_t;

static const int pieces[][3] = {{40, 30, 10}, {68, 26, 12}, {50, 20, 8}, {60, 35, 18}, {45, 22, 9}};

static const example_t examples[] = {
    {167, 167, {{0}}},
    {166, 166, {{100, 50, 105, 54}}},
    {160, 166, {{100, 40, 105, 44}}},
    {162, 166, {{100, 60, 105, 66}}},
    {160, 164, {{125, 20, 132, 30}}},
    {164, 164, {{125, 71, 132, 79}}},
    {164, 164, {{30, 30, 40, 40}}},
    {158, 158, {{80, 40, 110, 58}}},
    {154, 154, {{80, 40, 118, 58}}},
    {153, 160, {{0, 0, 5, 5}, {0, 95, 5, 100}, {194, 0, 200, 10}, {194, 90, 200, 100}}},
    {148, 158, {{95, 0, 105, 10}, {95, 90, 105, 100}, {0, 45, 10, 55}, {190, 45, 200, 55}}},
    {143,
     151,
     {{95, 0, 105, 10}, {95, 90, 105, 100}, {0, 45, 10, 55}, {190, 45, 200, 55}, {120, 60, 125, 65}}},
    {150, 156, {{0, 0, 5, 5}, {30, 15, 33, 19}, {60, 47, 66, 50}, {198, 45, 200, 55}}},
    {142, 150, {{15, 10, 20, 15}, {15, 85, 20, 90}, {185, 10, 190, 15}, {185, 85, 190, 90}}},
    {160, 160, {{0, 45, 10, 55}, {190, 45, 200, 55}}},
};

enum { LENGTH = 200, WIDTH = 100, LAST_WITH_ONE_DEFECT = 8 };

static const sl_job_t *job_of(const example_t *example, int length, int width)
{
    static sketch_t sketch;
    sketch_board(&sketch, length, width);
    for (size_t i = 0; i < COUNT(pieces); i++)
        sketch_piece(&sketch, pieces[i][0], pieces[i][1], pieces[i][2]);
    for (size_t i = 0; i < COUNT(example->defects) && example->defects[i][2] > 0; i++) {
        const int *corners = example->defects[i];
        sketch_defect(&sketch, corners[0], corners[1], corners[2], corners[3]);
    }
    return &sketch.job;
}

static int value_of(sl_plan_t *plan, sl_status_t least_status)
{
    int value = (int)plan->value;
    assert_in_range(plan->status, least_status, SL_OPTIMAL);
    sl_plan_destroy(&plan);
    return value;
}

static void auto_proves_every_optimum(void **state)
{
    (void)state;
    for (const example_t *example = examples; example < examples + COUNT(examples); example++)
        assert_int_equal(
            value_of(solve(job_of(example, LENGTH, WIDTH), SL_ENGINE_AUTO, AMPLE_WORK), SL_OPTIMAL),
            example->optimum);
}

static int bthc_misses(int depth)
{
    sl_solve_options_t options = {.engine = SL_ENGINE_BTHC, .bthc = SL_BTHC_DEFAULTS};
    options.bthc.depth = depth;
    int misses = 0;
    for (const example_t *example = examples; example < examples + COUNT(examples); example++) {
        sl_limits_t limits = {.deadline = SL_NEVER, .threads = 1};
        misses += value_of(solve_with(job_of(example, LENGTH, WIDTH), &options, &limits, NULL), SL_FALLBACK) <
                  example->published;
    }
    return misses;
}

static void the_default_depth_is_the_least_that_reaches_the_paper(void **state)
{
    (void)state;
    assert_int_equal(bthc_misses(SL_BTHC_DEFAULTS.depth), 0);
    assert_int_not_equal(bthc_misses(SL_BTHC_DEFAULTS.depth - 1), 0);
}

static int li(int x, int y)
{
    int best = 0;
    for (size_t i = 0; i < COUNT(pieces); i++)
        best = SL_MAX(best, pieces[i][2] * (x / pieces[i][0]) * (y / pieces[i][1]));
    return best;
}

static int g(int x, int y)
{
    return value_of(solve(job_of(&examples[0], x, y), SL_ENGINE_AUTO, AMPLE_WORK), SL_OPTIMAL);
}

/* Section 4.1, with any way to fill a clear rectangle. */
static int li_d(int (*fill)(int, int), const int d[4])
{
    int across = fill(d[0], WIDTH) + fill(d[2] - d[0], WIDTH - d[3]) + fill(d[2] - d[0], d[1]) +
                 fill(LENGTH - d[2], WIDTH);
    int along = fill(LENGTH, d[1]) + fill(d[0], d[3] - d[1]) + fill(LENGTH - d[2], d[3] - d[1]) +
                fill(LENGTH, WIDTH - d[3]);
    return SL_MAX(across, along);
}

static void lid_is_the_papers_formula(void **state)
{
    (void)state;
    for (const example_t *example = &examples[1]; example <= &examples[LAST_WITH_ONE_DEFECT]; example++)
        assert_int_equal(value_of(solve(job_of(example, LENGTH, WIDTH), SL_ENGINE_LID, 1), SL_FALLBACK),
                         li_d(li, example->defects[0]));
}

static int first_plan_value(const sl_job_t *job)
{
    sl_problem_t *problem = NULL;
    sl_table_cache_t *cache = NULL;
    sl_table_set_t tables;
    sl_incumbent_t incumbent;
    sl_limits_t limits = {.deadline = SL_NEVER, .threads = 1};
    sl_budget_t budget = sl_budget_start(&limits, 0);
    assert_int_equal(sl_problem_new(job, &problem), 0);
    assert_int_equal(sl_table_cache_new(SL_DEFAULT_CACHE_BYTES, &cache), 0);
    assert_int_equal(sl_table_set_borrow(&tables, problem, cache, &budget), 0);
    sl_incumbent_init(&incumbent, problem, 0);
    sl_searcher_t *searcher = sl_searcher_new(&tables, &incumbent, &budget, 0);
    sl_first_plan(searcher);
    int value = (int)incumbent.worth;
    sl_searcher_destroy(&searcher);
    sl_incumbent_free(&incumbent);
    sl_table_set_free(&tables);
    sl_table_cache_destroy(&cache);
    sl_problem_destroy(&problem);
    return value;
}

static void the_first_plan_covers_the_appendix(void **state)
{
    (void)state;
    for (const example_t *example = &examples[1]; example <= &examples[LAST_WITH_ONE_DEFECT]; example++) {
        const int *d = example->defects[0];
        int patterns[] = {
            g(d[0], WIDTH) + g(LENGTH - d[2], WIDTH),
            g(LENGTH, d[1]) + g(LENGTH, WIDTH - d[3]),
            g(d[0], WIDTH) + g(LENGTH - d[0], d[1]) + g(LENGTH - d[2], WIDTH - d[1]),
            g(d[0], WIDTH) + g(LENGTH - d[0], WIDTH - d[3]) + g(LENGTH - d[2], d[3]),
            li_d(g, d),
        };
        int value = first_plan_value(job_of(example, LENGTH, WIDTH));
        for (size_t i = 0; i < COUNT(patterns); i++)
            assert_in_range(value, patterns[i], example->optimum);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(auto_proves_every_optimum),
        cmocka_unit_test(the_default_depth_is_the_least_that_reaches_the_paper),
        cmocka_unit_test(lid_is_the_papers_formula),
        cmocka_unit_test(the_first_plan_covers_the_appendix),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
