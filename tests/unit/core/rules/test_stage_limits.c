/* Each stage may limit the size of its strips, and the number of its cuts. */
#include "tests/unit/core/support.h"

static sketch_t sketch;
static sl_saw_t *const saw = &sketch.job.saw;

static sl_stage_limits_t *limit(sl_first_cut_t first_cut, int stage)
{
    saw->first_cut = first_cut;
    saw->stage_count = stage;
    return &saw->stages[stage - 1];
}

static sl_stage_limits_t cuts(int most)
{
    return (sl_stage_limits_t){.limits_cuts = true, .max_cuts = most};
}

/*  +-----+-----+
 *  |  B  |  B  |   two of A would be one strip, as long as the board
 *  +-----+-----+ */
static void a_strip_may_not_be_too_wide(void **state)
{
    (void)state;
    sketch_board(&sketch, 10, 4);
    sketch_piece(&sketch, 10, 2, 5);
    sketch_piece(&sketch, 5, 4, 3);
    limit(SL_FIRST_CROSS, 1)->max_strip = units(6);
    expect_optimum(&sketch, 6);
}

static void a_strip_with_a_piece_may_not_be_too_narrow(void **state)
{
    (void)state;
    sketch_board(&sketch, 10, 2);
    sketch_piece(&sketch, 1, 2, 2);
    sketch_piece(&sketch, 3, 2, 1);
    limit(SL_FIRST_CROSS, 1)->min_strip = units(3);
    expect_optimum(&sketch, 3);
}

/*  +-------+
 *  | waste |
 *  +-------+
 *  |   A   |
 *  +-------+
 *  |   A   |
 *  +-------+ */
static void the_blades_are_counted_over_the_whole_board(void **state)
{
    (void)state;
    sketch_board(&sketch, 6, 8);
    sketch_piece(&sketch, 6, 2, 1);
    saw->max_stages = 2;
    *limit(SL_FIRST_RIP, 1) = cuts(2);
    expect_optimum(&sketch, 2);
    *limit(SL_FIRST_RIP, 1) = cuts(3);
    expect_optimum(&sketch, 4);
}

/*  +---+-------+
 *  | A |       |
 *  +---+-------+
 *  | A |       |
 *  +---+-------+ */
static void each_strip_has_a_count_of_its_own(void **state)
{
    (void)state;
    sketch_board(&sketch, 9, 4);
    sketch_piece(&sketch, 3, 2, 1);
    saw->max_stages = 2;
    *limit(SL_FIRST_RIP, 2) = cuts(1);
    expect_optimum(&sketch, 2);
}

static void a_stage_that_makes_no_cut_keeps_its_number(void **state)
{
    (void)state;
    sketch_board(&sketch, 9, 2);
    sketch_piece(&sketch, 3, 2, 1);
    saw->max_stages = 2;
    *limit(SL_FIRST_RIP, 1) = cuts(0);
    expect_optimum(&sketch, 3);
    *limit(SL_FIRST_RIP, 2) = cuts(1);
    expect_optimum(&sketch, 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_strip_may_not_be_too_wide),
        cmocka_unit_test(a_strip_with_a_piece_may_not_be_too_narrow),
        cmocka_unit_test(the_blades_are_counted_over_the_whole_board),
        cmocka_unit_test(each_strip_has_a_count_of_its_own),
        cmocka_unit_test(a_stage_that_makes_no_cut_keeps_its_number),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
