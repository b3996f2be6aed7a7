/* The saw may fix the kind of cut that stage 1 makes. */
#include "tests/unit/core/support.h"

static sketch_t sketch;

/*  +---+---+    +-------+
 *  |   |   |    |   B   |
 *  | A | A | or +-------+
 *  |   |   |    |   B   |
 *  +---+---+    +-------+ */
static void one_stage_cuts_only_the_way_that_is_named(void **state)
{
    (void)state;
    sketch_board(&sketch, 60, 40);
    sketch_piece(&sketch, 30, 40, 10);
    sketch_piece(&sketch, 60, 20, 1);
    sketch.job.saw = (sl_saw_t){.max_stages = 1, .first_cut = SL_FIRST_CROSS};
    expect_total(&sketch, 2 * 10);
    sketch.job.saw.first_cut = SL_FIRST_RIP;
    expect_total(&sketch, 2);
}

static void a_first_cut_of_the_other_kind_is_stage_two(void **state)
{
    (void)state;
    sketch_board(&sketch, 60, 20);
    sketch_piece(&sketch, 30, 20, 1);
    sketch.job.saw.first_cut = SL_FIRST_RIP;
    sl_plan_t *plan = best_plan(&sketch);
    assert_int_equal(plan->cut_count, 1);
    assert_int_equal(plan->cuts[0].stage, 2);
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
    sl_plan_t *plan = best_plan(&sketch);
    assert_true(plan->cuts[0].axis == SL_X && plan->cuts[0].stage == 1);
    sl_plan_destroy(&plan);
    expect_one_offcut(&sketch, rect(0, 40, 90, 70));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(one_stage_cuts_only_the_way_that_is_named),
        cmocka_unit_test(a_first_cut_of_the_other_kind_is_stage_two),
        cmocka_unit_test(a_first_cut_rule_does_not_slice_up_the_offcut),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
