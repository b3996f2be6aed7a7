/* Lengths count to six decimals, with no rounding error. */
#include "tests/unit/core/support.h"

static sketch_t sketch;

static void sizes_are_exact_to_six_decimals(void **state)
{
    (void)state;
    sketch_board(&sketch, 1000, 10);
    sketch_piece(&sketch, 333.333333, 10, 3);
    sketch_piece(&sketch, 333.333334, 10, 4);
    sl_plan_t *plan = best_plan(&sketch);
    assert_true(plan->value == 3 + 3 + 4 && plan->status == SL_OPTIMAL);
    sl_plan_destroy(&plan);
}

static void three_pieces_of_30_1_fit_in_90_3(void **state)
{
    (void)state;
    sketch_board(&sketch, 90.3, 10);
    sketch_piece(&sketch, 30.1, 10, 1);
    expect_total(&sketch, 3);
    sketch.job.board[SL_X]--;
    expect_total(&sketch, 2);
}

static void decimal_kerfs_and_trims_add_up_exactly(void **state)
{
    (void)state;
    sketch_board(&sketch, 0.1 + 10 * 0.7 + 9 * 0.2, 1);
    sketch_piece(&sketch, 0.7, 1, 1);
    sketch.job.saw = (sl_saw_t){.kerf = units(0.2), .trim_low = {units(0.1), 0}};
    expect_total(&sketch, 10);
    sketch.job.saw.trim_low[SL_X]++;
    expect_total(&sketch, 9);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sizes_are_exact_to_six_decimals),
        cmocka_unit_test(three_pieces_of_30_1_fit_in_90_3),
        cmocka_unit_test(decimal_kerfs_and_trims_add_up_exactly),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
