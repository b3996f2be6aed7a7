/* The pieces of a stack leave the saw in the order listed, low parts first. */
#include "tests/unit/core/support.h"

static sketch_t sketch;

static void stacked(const char *stack, double length, double value, int quantity)
{
    sl_piece_t *piece = sketch_piece(&sketch, length, 2, value);
    piece->stack = stack;
    piece->quantity = quantity;
}

static void no_piece_is_skipped(void **state)
{
    (void)state;
    sketch_board(&sketch, 10, 2);
    stacked("s", 6, 1, 1);
    stacked("s", 5, 5, 2);
    expect_optimum(&sketch, 1);
}

static void all_copies_of_a_piece_come_before_the_next(void **state)
{
    (void)state;
    sketch_board(&sketch, 10, 2);
    stacked("s", 4, 1, 2);
    stacked("s", 5, 9, 1);
    expect_optimum(&sketch, 2);
}

/*  +-------+-+---+
 *  |   B   |#| A |   B would leave before A
 *  +-------+-+---+ */
static void the_low_part_leaves_first(void **state)
{
    (void)state;
    sketch_board(&sketch, 10, 2);
    stacked("s", 3, 1, 1);
    stacked("s", 6, 1, 1);
    sl_defect_t *defect = sketch_defect(&sketch, 6, 0, 7, 2);
    expect_optimum(&sketch, 1);
    defect->rect = rect(3, 0, 4, 2);
    expect_optimum(&sketch, 2);
}

static void stacks_do_not_wait_for_each_other(void **state)
{
    (void)state;
    sketch_board(&sketch, 10, 2);
    stacked("s", 3, 1, 1);
    stacked("t", 6, 1, 1);
    sketch_defect(&sketch, 6, 0, 7, 2);
    expect_optimum(&sketch, 2);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_piece_is_skipped),
        cmocka_unit_test(all_copies_of_a_piece_come_before_the_next),
        cmocka_unit_test(the_low_part_leaves_first),
        cmocka_unit_test(stacks_do_not_wait_for_each_other),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
