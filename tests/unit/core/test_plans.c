/* What makes a valid plan a good one, and jobs at the limits. */
#include <string.h>

#include "core/model/defects.h"
#include "support.h"

static sketch_t sketch;

static sl_plan_t *best_plan(void)
{
    return solve(&sketch.job, SL_ENGINE_AUTO, 20000000);
}

static void expect(size_t placements, size_t cuts)
{
    sl_plan_t *plan = best_plan();
    assert_int_equal(plan->placement_count, placements);
    assert_int_equal(plan->cut_count, cuts);
    sl_plan_destroy(&plan);
}

static void expect_one_offcut(sl_rect_t offcut)
{
    sl_plan_t *plan = best_plan();
    assert_int_equal(plan->offcut_count, 1);
    assert_memory_equal(plan->offcuts, &offcut, sizeof offcut);
    sl_plan_destroy(&plan);
}

static void a_margin_comes_off_in_one_cut(void **state)
{
    (void)state;
    sketch_board(&sketch, 95, 47);
    sketch_piece(&sketch, 30, 20, 1);
    expect(6, 5 + 2);
}

static void an_untouched_trim_line_is_not_cut(void **state)
{
    (void)state;
    sketch_board(&sketch, 100, 20);
    sketch_piece(&sketch, 40, 20, 1);
    sketch.job.saw.trim_low[SL_X] = sketch.job.saw.trim_high[SL_X] = units(5);
    expect(2, 3);
}

/*  +---+---+---------+
 *  | A | A | offcut  |
 *  +---+---+---------+ */
static void waste_is_gathered_into_an_offcut(void **state)
{
    (void)state;
    sketch_board(&sketch, 100, 20);
    sketch_piece(&sketch, 20, 20, 1)->quantity = 2;
    sketch.job.saw =
        (sl_saw_t){.kerf = units(2), .keeps_offcuts = true, .min_offcut = {units(30), units(10)}};
    expect_one_offcut(rect(44, 0, 100, 20));
    sketch_defect(&sketch, 45, 5, 50, 15);
    expect_one_offcut(rect(50, 0, 100, 20));
}

/* Each defect bars the cut that would take off the next, so the saw must turn after every one.
 *
 *  +-------------+
 *  |   ======= | |
 *  |   ==== |  | |
 *  |        |  | |
 *  | A           |
 *  +-------------+ */
static void sketch_nested_defects(int pairs)
{
    sketch_board(&sketch, 10 + 3 * pairs, 9 + 3 * pairs);
    sketch.job.saw.avoids_defects = true;
    for (int side = 12; side <= 9 + 3 * pairs; side += 3) {
        sketch_defect(&sketch, 5, side - 2, side, side - 1);
        sketch_defect(&sketch, side, 5, side + 1, side);
    }
}

static void one_piece_may_take_any_number_of_cuts(void **state)
{
    (void)state;
    sketch_nested_defects(14);
    sketch_piece(&sketch, 10, 10, 1);
    sl_plan_t *plan = solve(&sketch.job, SL_ENGINE_AUTO, AMPLE_WORK);
    assert_int_equal(plan->placement_count, 1);
    assert_true(plan->cut_count > 2 * 14);
    sl_plan_destroy(&plan);
}

static void one_offcut_may_take_any_number_of_cuts(void **state)
{
    (void)state;
    sketch_nested_defects(14);
    sketch.job.saw.keeps_offcuts = true;
    sketch.job.saw.min_offcut[SL_X] = sketch.job.saw.min_offcut[SL_Y] = units(10);
    expect_one_offcut(rect(0, 0, 12, 10));
}

/* The long defect bars the cross cut until a rip has taken it off.
 *
 *  +-------------+
 *  | ========    |
 *  +--------+----+
 *  | offcut |#   |
 *  +--------+----+ */
static void an_offcut_is_found_behind_a_barred_cut(void **state)
{
    (void)state;
    for (int order = 0; order < 2; order++) {
        sketch_board(&sketch, 80, 100);
        sketch_defect(&sketch, 5, 80, 60, 85);
        sketch_defect(&sketch, 5, 80, 60, 85);
        sketch.defects[order].rect = rect(50, 20, 55, 25);
        sketch.job.saw = (sl_saw_t){.kerf = units(2),
                                    .avoids_defects = true,
                                    .keeps_offcuts = true,
                                    .min_offcut = {units(40), units(70)}};
        expect_one_offcut(rect(0, 0, 48, 78));
    }
}

static void one_stage_keeps_a_strip_where_a_corner_would_be_larger(void **state)
{
    (void)state;
    sketch_board(&sketch, 100, 100);
    sketch_defect(&sketch, 90, 0, 100, 50);
    sketch_defect(&sketch, 60, 90, 100, 100);
    sketch.job.saw = (sl_saw_t){.max_stages = 1, .keeps_offcuts = true, .min_offcut = {units(50), units(50)}};
    expect_one_offcut(rect(0, 0, 60, 100));
}

static void every_offcut_between_many_defects_is_kept(void **state)
{
    (void)state;
    sketch_board(&sketch, 1000, 10);
    for (int x = 0; x < 1000; x += 10)
        sketch_defect(&sketch, x, 0, x + 1, 10);
    sketch.job.saw = (sl_saw_t){.keeps_offcuts = true, .min_offcut = {units(9), units(10)}};
    sl_plan_t *plan = best_plan();
    assert_int_equal(plan->offcut_count, 100);
    sl_plan_destroy(&plan);
}

/*  +-----------+-+
 *  |  offcut   | |
 *  +---+---+---+ |
 *  | A | A | A | |
 *  +---+---+---+-+ */
static void a_first_cut_rule_does_not_slice_up_the_offcut(void **state)
{
    (void)state;
    sketch_board(&sketch, 95, 70);
    sketch_piece(&sketch, 30, 40, 1);
    sketch.job.saw =
        (sl_saw_t){.first_cut = SL_FIRST_CROSS, .keeps_offcuts = true, .min_offcut = {units(50), units(20)}};
    sl_plan_t *plan = best_plan();
    assert_true(plan->cuts[0].axis == SL_X && plan->cuts[0].stage == 1);
    sl_plan_destroy(&plan);
    expect_one_offcut(rect(0, 40, 90, 70));
}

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

static void a_board_left_uncut_is_an_offcut_with_its_trim(void **state)
{
    (void)state;
    sketch_board(&sketch, 100, 20);
    sketch.job.saw = (sl_saw_t){.kerf = units(1),
                                .trim_low = {units(5), 0},
                                .keeps_offcuts = true,
                                .min_offcut = {units(98), units(10)}};
    expect_one_offcut(rect(0, 0, 100, 20));
    expect(0, 0);
}

static void an_empty_plan_says_why_and_cuts_nothing(void **state)
{
    (void)state;
    sketch_board(&sketch, 100, 20);
    sketch.job.saw.trim_low[SL_X] = units(5);
    sl_piece_t *piece = sketch_piece(&sketch, 96, 20, 0);
    sketch_defect(&sketch, 50, 5, 55, 15);
    const char *causes[] = {"no piece is wanted", "inside its trim", "between the defects"};
    for (size_t i = 0; i < COUNT(causes); i++) {
        sl_plan_t *plan = best_plan();
        assert_int_equal(plan->cut_count, 0);
        assert_int_equal(plan->status, SL_OPTIMAL);
        assert_non_null(strstr(plan->note, causes[i]));
        sl_plan_destroy(&plan);
        piece->value = 1;
        piece->size[SL_X] -= units((double)i);
    }
}

static void sizes_are_exact_to_six_decimals(void **state)
{
    (void)state;
    sketch_board(&sketch, 1000, 10);
    sketch_piece(&sketch, 333.333333, 10, 3);
    sketch_piece(&sketch, 333.333334, 10, 4);
    sl_plan_t *plan = best_plan();
    assert_true(plan->value == 3 + 3 + 4 && plan->status == SL_OPTIMAL);
    sl_plan_destroy(&plan);
}

static void a_precious_piece_that_cannot_be_cut_does_not_blur_the_rest(void **state)
{
    (void)state;
    sketch_board(&sketch, 10, 10);
    sketch_defect(&sketch, 9, 9, 10, 10);
    sketch_piece(&sketch, 3, 3, 156);
    sketch_piece(&sketch, 2, 2, 1e-9);
    sl_piece_t *precious = sketch_piece(&sketch, 11, 10, 1e18);
    sl_plan_t *plan = best_plan();
    assert_float_equal(plan->value, 9 * 156, 1e-3);
    sl_plan_destroy(&plan);

    precious->size[SL_X] = units(10); /* fits the board but for the defect, and so does blur them */
    plan = best_plan();
    assert_true(plan->bound >= 9 * 156 && (plan->status != SL_OPTIMAL || plan->value >= 9 * 156));
    sl_plan_destroy(&plan);
}

static void a_few_tiny_pieces_do_not_swamp_the_table(void **state)
{
    (void)state;
    sketch_board(&sketch, 1000000, 1000000);
    sketch_piece(&sketch, 0.001, 0.001, 1e6)->quantity = 3;
    sketch_piece(&sketch, 400000, 400000, 1);
    sl_plan_t *plan = best_plan();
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
    expect(SL_MAX_CAPACITY, SL_MAX_CAPACITY - 1);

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
        cmocka_unit_test(a_margin_comes_off_in_one_cut),
        cmocka_unit_test(an_untouched_trim_line_is_not_cut),
        cmocka_unit_test(waste_is_gathered_into_an_offcut),
        cmocka_unit_test(one_piece_may_take_any_number_of_cuts),
        cmocka_unit_test(one_offcut_may_take_any_number_of_cuts),
        cmocka_unit_test(an_offcut_is_found_behind_a_barred_cut),
        cmocka_unit_test(one_stage_keeps_a_strip_where_a_corner_would_be_larger),
        cmocka_unit_test(every_offcut_between_many_defects_is_kept),
        cmocka_unit_test(a_first_cut_rule_does_not_slice_up_the_offcut),
        cmocka_unit_test(a_cut_dodges_a_long_chain_of_defects),
        cmocka_unit_test(a_board_left_uncut_is_an_offcut_with_its_trim),
        cmocka_unit_test(an_empty_plan_says_why_and_cuts_nothing),
        cmocka_unit_test(sizes_are_exact_to_six_decimals),
        cmocka_unit_test(a_precious_piece_that_cannot_be_cut_does_not_blur_the_rest),
        cmocka_unit_test(a_few_tiny_pieces_do_not_swamp_the_table),
        cmocka_unit_test(the_largest_jobs_are_planned),
        cmocka_unit_test(the_local_search_obeys_every_mix_of_rules),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
