/* A gang rip has fixed pockets, and the board is fed at any offset. */
#include "tests/unit/core/support.h"

static sketch_t sketch;
static sl_saw_t *const saw = &sketch.job.saw;

static void pocket(double width)
{
    saw->first_cut = SL_FIRST_RIP;
    saw->arbor[saw->pocket_count++] = units(width);
}

static void there_are_no_more_strips_than_pockets(void **state)
{
    (void)state;
    sketch_board(&sketch, 6, 8);
    sketch_piece(&sketch, 6, 2, 1);
    pocket(2);
    pocket(2);
    expect_optimum(&sketch, 2);
}

/*  +-------+
 *  |   A   |   the pocket of 4, half off the board
 *  +=======+
 *  |   A   |   the pocket of 2
 *  +-------+ */
static void a_pocket_may_overhang_the_edge(void **state)
{
    (void)state;
    sketch_board(&sketch, 6, 5);
    sketch_piece(&sketch, 6, 2, 1);
    saw->kerf = units(1);
    saw->max_stages = 2;
    pocket(2);
    pocket(4);
    expect_optimum(&sketch, 2);
}

/*  +-------+
 *  |   A   |
 *  +-------+
 *  |   A   |
 *  +-------+
 *  |#######|
 *  +-------+ */
static void the_board_is_shifted_past_a_defect(void **state)
{
    (void)state;
    sketch_board(&sketch, 6, 5);
    sketch_piece(&sketch, 6, 2, 1);
    sketch_defect(&sketch, 0, 0, 6, 1);
    pocket(2);
    pocket(2);
    sl_plan_t *plan = best_plan(&sketch);
    assert_int_equal(plan->placement_count, 2);
    assert_int_equal(plan->arbor_at, units(1));
    sl_plan_destroy(&plan);
}

static void no_piece_spans_two_pockets(void **state)
{
    (void)state;
    sketch_board(&sketch, 6, 4);
    sketch_piece(&sketch, 6, 4, 9);
    sketch_piece(&sketch, 6, 2, 1);
    pocket(2);
    pocket(2);
    expect_optimum(&sketch, 2);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(there_are_no_more_strips_than_pockets),
        cmocka_unit_test(a_pocket_may_overhang_the_edge),
        cmocka_unit_test(the_board_is_shifted_past_a_defect),
        cmocka_unit_test(no_piece_spans_two_pockets),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
