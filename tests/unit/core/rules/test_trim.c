/* No piece enters the margin at the board's edges. */
#include "tests/unit/core/support.h"

static sketch_t sketch;

static void an_untouched_trim_line_is_not_cut(void **state)
{
    (void)state;
    sketch_board(&sketch, 100, 20);
    sketch_piece(&sketch, 40, 20, 1);
    sketch.job.saw.trim_low[SL_X] = sketch.job.saw.trim_high[SL_X] = units(5);
    expect_counts(&sketch, 2, 3);
}

/*  +-----------+
 *  |  +-----+  |
 *  |  |  A  |  |
 *  |  +-----+  |
 *  +-----------+ */
static void each_side_has_its_own_trim(void **state)
{
    (void)state;
    sketch_board(&sketch, 100, 50);
    sketch_piece(&sketch, 90, 43, 1);
    sketch.job.saw = (sl_saw_t){.trim_low = {units(4), units(2)}, .trim_high = {units(6), units(5)}};
    expect_one_piece(&sketch, rect(4, 2, 94, 45));
    sketch.job.saw.trim_high[SL_Y]++;
    expect_total(&sketch, 0);
}

static void the_trim_includes_the_blade(void **state)
{
    (void)state;
    sketch_board(&sketch, 100, 20);
    sketch_piece(&sketch, 95, 20, 1);
    sketch.job.saw.trim_low[SL_X] = units(5);
    for (int kerf = 0; kerf <= 9; kerf += 3) {
        sketch.job.saw.kerf = units(kerf);
        expect_one_piece(&sketch, rect(5, 0, 100, 20));
    }
}

static void a_trim_cut_is_not_a_stage(void **state)
{
    (void)state;
    sketch_board(&sketch, 60, 30);
    sketch_piece(&sketch, 30, 20, 1);
    sketch.job.saw = (sl_saw_t){.trim_low = {0, units(5)}, .trim_high = {0, units(5)}, .max_stages = 1};
    expect_counts(&sketch, 2, 2 + 1);
}

static void trims_that_overlap_leave_nothing(void **state)
{
    (void)state;
    sketch_board(&sketch, 100, 20);
    sketch_piece(&sketch, 1, 1, 1);
    sketch.job.saw.trim_low[SL_X] = sketch.job.saw.trim_high[SL_X] = units(60);
    expect_counts(&sketch, 0, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_untouched_trim_line_is_not_cut), cmocka_unit_test(each_side_has_its_own_trim),
        cmocka_unit_test(the_trim_includes_the_blade),       cmocka_unit_test(a_trim_cut_is_not_a_stage),
        cmocka_unit_test(trims_that_overlap_leave_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
