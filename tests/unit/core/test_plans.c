/* Jobs at the limits, and all the rules at once. Each rule has its small cases in rules/. */
#include "core/model/defects.h"
#include "support.h"

static sketch_t sketch;

static void a_cut_dodges_a_long_chain_of_defects(void **state)
{
    (void)state;
    sketch_board(&sketch, 1000, 20);
    for (int i = 0; i < 400; i++)
        sketch_defect(&sketch, 900 - i * 7 % 400 * 2, 15, 903 - i * 7 % 400 * 2, 16);
    sketch.job.saw.avoids_defects = true;
    sl_problem_t *problem = NULL;
    assert_int_equal(sl_problem_new(&sketch.job, &problem), 0);
    sl_defects_t chain = {problem->defects, problem->defect_count};
    assert_int_equal(sl_defects_dodge(problem, chain, SL_X, units(500), 1), units(903));
    assert_int_equal(sl_defects_dodge(problem, chain, SL_X, units(500), -1), units(102));
    sl_problem_destroy(&problem);
}

static void a_few_tiny_pieces_do_not_swamp_the_table(void **state)
{
    (void)state;
    sketch_board(&sketch, 1000000, 1000000);
    sketch_piece(&sketch, 0.001, 0.001, 1e6)->quantity = 3;
    sketch_piece(&sketch, 400000, 400000, 1);
    sl_plan_t *plan = best_plan(&sketch);
    assert_true(plan->value == 3e6 + 4);
    sl_plan_destroy(&plan);
}

static void the_largest_jobs_are_planned(void **state)
{
    (void)state;
    static sl_defect_t defects[SL_MAX_DEFECTS];
    sketch_board(&sketch, 2500, 2000);
    sketch_piece(&sketch, 10, 10, 1);
    assert_true(sl_job_capacity(&sketch.job) == SL_MAX_CAPACITY);
    expect_counts(&sketch, SL_MAX_CAPACITY, SL_MAX_CAPACITY - 1);

    sl_random_t random = {1};
    for (size_t i = 0; i < COUNT(defects); i++) {
        int x = between(&random, 0, 2490);
        int y = between(&random, 0, 1990);
        defects[i].rect = rect(x, y, x + 3, y + 3);
    }
    sketch.job.defects = defects;
    sketch.job.defect_count = COUNT(defects);
    for (sl_engine_t engine = SL_ENGINE_AUTO; engine <= SL_ENGINE_LID; engine++) {
        sl_plan_t *plan = solve(&sketch.job, engine, 20000000);
        assert_in_range(plan->placement_count, 1000, SL_MAX_CAPACITY);
        sl_plan_destroy(&plan);
    }
}

/* Boards too large to prove take the local search, where every rule has its own paths. The solve checks each
 * plan. */
static void the_local_search_obeys_every_mix_of_rules(void **state)
{
    (void)state;
    static const char *const stain[] = {"stain"};
    for (int rules = 0; rules < 32; rules++) {
        sketch_panel(&sketch, (uint64_t)rules, 12, 8);
        for (size_t i = 0; i < 8; i++) {
            sketch.pieces[i].quantity = rules & 1 ? 2 : SL_NO_LIMIT;
            sketch.pieces[i].allow = stain;
            sketch.pieces[i].allow_count = rules & 2 ? i % 2 : 0;
            sketch.defects[i].class_name = i % 2 ? stain[0] : NULL;
        }
        sketch.job.saw.max_stages = rules & 4 ? 2 + rules % 3 : 0;
        sketch.job.saw.avoids_defects = rules & 8;
        sketch.job.saw.keeps_offcuts = rules & 16;
        sl_plan_t *fallback = solve(&sketch.job, SL_ENGINE_LID, 1);
        sl_plan_t *plan = solve(&sketch.job, SL_ENGINE_AUTO, 10000000);
        assert_true(plan->value > fallback->value && plan->value <= fallback->bound);
        sl_plan_destroy(&plan);
        sl_plan_destroy(&fallback);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_cut_dodges_a_long_chain_of_defects),
        cmocka_unit_test(a_few_tiny_pieces_do_not_swamp_the_table),
        cmocka_unit_test(the_largest_jobs_are_planned),
        cmocka_unit_test(the_local_search_obeys_every_mix_of_rules),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
