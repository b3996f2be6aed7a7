/* A waste panel is at least so wide, across the cut that made it. */
#include "tests/unit/core/support.h"

static sketch_t sketch;
static sl_saw_t *const saw = &sketch.job.saw;

/*  +-----+-----++
 *  |  A  |  A  ||   too narrow
 *  +-----+-----++ */
static void a_sliver_costs_a_piece(void **state)
{
    (void)state;
    sketch_board(&sketch, 11, 3);
    sketch_piece(&sketch, 5, 3, 1);
    saw->min_waste = units(3);
    expect_optimum(&sketch, 1);
    sketch.job.board[SL_X] = units(13);
    expect_optimum(&sketch, 2);
}

static void what_the_blade_takes_whole_is_no_panel(void **state)
{
    (void)state;
    sketch_board(&sketch, 12, 3);
    sketch_piece(&sketch, 5, 3, 1);
    saw->kerf = units(1);
    saw->min_waste = units(4);
    expect_optimum(&sketch, 2);
}

static void a_sliver_along_a_piece_counts(void **state)
{
    (void)state;
    sketch_board(&sketch, 5, 4);
    sketch_piece(&sketch, 5, 3, 1);
    saw->min_waste = units(2);
    expect_optimum(&sketch, 0);
}

static void a_trim_cut_is_exempt(void **state)
{
    (void)state;
    sketch_board(&sketch, 5, 4);
    sketch_piece(&sketch, 5, 3, 1);
    saw->min_waste = units(2);
    saw->trim_high[SL_Y] = units(1);
    expect_optimum(&sketch, 1);
}

/*  +---+-----+-----+
 *  |#  |  A  |  A  |
 *  +---+-----+-----+ */
static void the_waste_round_a_defect_is_widened(void **state)
{
    (void)state;
    sketch_board(&sketch, 13, 3);
    sketch_piece(&sketch, 5, 3, 1);
    sketch_defect(&sketch, 0, 0, 1, 3);
    saw->min_waste = units(3);
    expect_optimum(&sketch, 2);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_sliver_costs_a_piece),
        cmocka_unit_test(what_the_blade_takes_whole_is_no_panel),
        cmocka_unit_test(a_sliver_along_a_piece_counts),
        cmocka_unit_test(a_trim_cut_is_exempt),
        cmocka_unit_test(the_waste_round_a_defect_is_widened),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
