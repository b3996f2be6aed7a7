/* Rips and cross cuts may each have a blade of their own. */
#include "tests/unit/core/support.h"

static sketch_t sketch;
static sl_saw_t *const saw = &sketch.job.saw;

static void own_kerf(sl_axis_t axis, double width)
{
    saw->has_own_kerf[axis] = true;
    saw->own_kerf[axis] = units(width);
}

/*  +---+---+---+
 *  | A |   | A |
 *  +===+===+===+   a rip of 1, and cross cuts of 3
 *  | A |   | A |
 *  +---+---+---+ */
static void each_kind_of_cut_takes_its_own_width(void **state)
{
    (void)state;
    sketch_board(&sketch, 13, 9);
    sketch_piece(&sketch, 5, 4, 1);
    own_kerf(SL_X, 3);
    own_kerf(SL_Y, 1);
    expect_optimum(&sketch, 4);
    own_kerf(SL_X, 1);
    own_kerf(SL_Y, 3);
    expect_optimum(&sketch, 2);
}

static void a_kind_with_no_kerf_of_its_own_has_the_common_one(void **state)
{
    (void)state;
    sketch_board(&sketch, 10, 8);
    sketch_piece(&sketch, 5, 4, 1);
    saw->kerf = units(1);
    own_kerf(SL_Y, 0);
    expect_optimum(&sketch, 2);
    own_kerf(SL_X, 0);
    expect_optimum(&sketch, 4);
}

static void a_turned_piece_meets_the_same_blades(void **state)
{
    (void)state;
    sketch_board(&sketch, 13, 9);
    sketch_piece(&sketch, 4, 5, 1)->rotate = true;
    own_kerf(SL_X, 3);
    own_kerf(SL_Y, 1);
    expect_optimum(&sketch, 4);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_kind_of_cut_takes_its_own_width),
        cmocka_unit_test(a_kind_with_no_kerf_of_its_own_has_the_common_one),
        cmocka_unit_test(a_turned_piece_meets_the_same_blades),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
