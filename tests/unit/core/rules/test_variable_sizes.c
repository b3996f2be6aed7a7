/* One side of a piece may be anything in a range, and its value grows with it. */
#include "tests/unit/core/support.h"

static sketch_t sketch;
static sl_saw_t *const saw = &sketch.job.saw;

/*  +-----+-+--------+
 *  |  A  |#|   A    |
 *  +-----+-+--------+ */
static void blocks_fill_the_wood_between_defects(void **state)
{
    (void)state;
    sketch_board(&sketch, 12, 2);
    sketch_piece(&sketch, 3, 2, 3)->max_size[SL_X] = units(7);
    sketch_defect(&sketch, 4, 0, 5, 2);
    expect_optimum(&sketch, 11);
}

static void a_strip_takes_the_width_that_the_blade_leaves(void **state)
{
    (void)state;
    sketch_board(&sketch, 6, 9);
    sketch_piece(&sketch, 6, 3, 3)->max_size[SL_Y] = units(5);
    saw->kerf = units(1);
    expect_optimum(&sketch, 8);
}

static void no_copy_is_larger_than_the_most(void **state)
{
    (void)state;
    sketch_board(&sketch, 12, 2);
    sl_piece_t *block = sketch_piece(&sketch, 3, 2, 1);
    block->max_size[SL_X] = units(5);
    block->quantity = 2;
    expect_optimum(&sketch, 10.0 / 3);
}

static void the_range_turns_with_the_piece(void **state)
{
    (void)state;
    sketch_board(&sketch, 2, 7);
    sl_piece_t *block = sketch_piece(&sketch, 4, 2, 4);
    block->max_size[SL_X] = units(9);
    block->rotate = true;
    expect_optimum(&sketch, 7);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(blocks_fill_the_wood_between_defects),
        cmocka_unit_test(a_strip_takes_the_width_that_the_blade_leaves),
        cmocka_unit_test(no_copy_is_larger_than_the_most),
        cmocka_unit_test(the_range_turns_with_the_piece),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
