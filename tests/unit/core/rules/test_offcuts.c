/* Leftovers that are large enough and free of defects are kept. */
#include "tests/unit/core/support.h"

static sketch_t sketch;

static void an_offcut_is_measured_along_each_axis(void **state)
{
    (void)state;
    sketch_barren_board(&sketch, 50, 20);
    sketch.job.saw = (sl_saw_t){.keeps_offcuts = true, .min_offcut = {units(50), units(20)}};
    expect_one_offcut(&sketch, rect(0, 0, 50, 20));
    sketch.job.saw.min_offcut[SL_X] = units(20);
    sketch.job.saw.min_offcut[SL_Y] = units(50);
    sl_plan_t *plan = best_plan(&sketch);
    assert_int_equal(plan->offcut_count, 0);
    sl_plan_destroy(&plan);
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
    expect_one_offcut(&sketch, rect(44, 0, 100, 20));
    sketch_defect(&sketch, 45, 5, 50, 15);
    expect_one_offcut(&sketch, rect(50, 0, 100, 20));
}

static void every_offcut_between_many_defects_is_kept(void **state)
{
    (void)state;
    sketch_barren_board(&sketch, 1000, 10);
    for (int x = 0; x < 1000; x += 10)
        sketch_defect(&sketch, x, 0, x + 1, 10);
    sketch.job.saw = (sl_saw_t){.keeps_offcuts = true, .min_offcut = {units(9), units(10)}};
    sl_plan_t *plan = best_plan(&sketch);
    assert_int_equal(plan->offcut_count, 100);
    sl_plan_destroy(&plan);
}

static void a_board_left_uncut_is_an_offcut_with_its_trim(void **state)
{
    (void)state;
    sketch_barren_board(&sketch, 100, 20);
    sketch.job.saw = (sl_saw_t){.kerf = units(1),
                                .trim_low = {units(5), 0},
                                .keeps_offcuts = true,
                                .min_offcut = {units(98), units(10)}};
    expect_one_offcut(&sketch, rect(0, 0, 100, 20));
    expect_counts(&sketch, 0, 0);
}

static void a_board_that_no_order_wants_goes_back_whole(void **state)
{
    (void)state;
    sketch_board(&sketch, 100, 20);
    sketch_piece(&sketch, 10, 10, 1)->quantity = 0;
    sketch_defect(&sketch, 45, 5, 50, 15);
    sketch.job.saw =
        (sl_saw_t){.trim_low = {units(5), 0}, .keeps_offcuts = true, .min_offcut = {units(10), units(10)}};
    sl_plan_t *plan = best_plan(&sketch);
    assert_true(plan->is_spare);
    assert_int_equal(plan->cut_count + plan->offcut_count, 0);
    sl_plan_destroy(&plan);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_offcut_is_measured_along_each_axis),
        cmocka_unit_test(waste_is_gathered_into_an_offcut),
        cmocka_unit_test(every_offcut_between_many_defects_is_kept),
        cmocka_unit_test(a_board_left_uncut_is_an_offcut_with_its_trim),
        cmocka_unit_test(a_board_that_no_order_wants_goes_back_whole),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
