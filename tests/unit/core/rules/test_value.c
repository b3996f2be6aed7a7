/* The best plan is the one whose pieces are worth the most. */
#include "tests/unit/core/support.h"

static sketch_t sketch;

static void value_counts_and_not_area(void **state)
{
    (void)state;
    sketch_board(&sketch, 100, 20);
    sketch_piece(&sketch, 100, 20, 5);
    sketch_piece(&sketch, 60, 10, 3);
    expect_total(&sketch, 3 + 3);
}

static void a_piece_of_no_value_is_not_cut(void **state)
{
    (void)state;
    sketch_board(&sketch, 100, 20);
    sketch_piece(&sketch, 60, 20, 1);
    sketch_piece(&sketch, 40, 20, 0);
    expect_counts(&sketch, 1, 1);
}

static void a_precious_piece_that_cannot_be_cut_does_not_blur_the_rest(void **state)
{
    (void)state;
    sketch_board(&sketch, 10, 10);
    sketch_defect(&sketch, 9, 9, 10, 10);
    sketch_piece(&sketch, 3, 3, 156);
    sketch_piece(&sketch, 2, 2, 1e-9);
    sl_piece_t *precious = sketch_piece(&sketch, 11, 10, 1e18);
    sl_plan_t *plan = best_plan(&sketch);
    assert_float_equal(plan->value, 9 * 156, 1e-3);
    sl_plan_destroy(&plan);

    precious->size[SL_X] = units(10); /* fits the board but for the defect, and so does blur them */
    plan = best_plan(&sketch);
    assert_true(plan->bound >= 9 * 156 && (plan->status != SL_OPTIMAL || plan->value >= 9 * 156));
    sl_plan_destroy(&plan);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(value_counts_and_not_area),
        cmocka_unit_test(a_piece_of_no_value_is_not_cut),
        cmocka_unit_test(a_precious_piece_that_cannot_be_cut_does_not_blur_the_rest),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
