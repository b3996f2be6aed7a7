/* A saw may be unable to take away less than a kerf before a piece. */
#include "tests/unit/core/support.h"

static sketch_t sketch;
static sl_saw_t *const saw = &sketch.job.saw;

static void sketch_strip(int length)
{
    sketch_board(&sketch, length, 3);
    sketch_piece(&sketch, 5, 3, 1);
    saw->kerf = units(2);
    saw->avoids_shaving = true;
}

/*  +-+-----+
 *  |#|  A  |   the blade would hang over the left edge
 *  +-+-----+ */
static void a_piece_moves_on_by_a_whole_kerf_or_is_lost(void **state)
{
    (void)state;
    sketch_strip(6);
    sketch_defect(&sketch, 0, 0, 1, 3);
    expect_optimum(&sketch, 0);
    sketch.job.board[SL_X] = units(7);
    expect_optimum(&sketch, 1);
}

static void neighbours_lie_one_kerf_apart_or_at_least_two(void **state)
{
    (void)state;
    sketch_strip(13);
    sketch_defect(&sketch, 5, 0, 8, 3);
    expect_optimum(&sketch, 1);
    sketch.job.board[SL_X] = units(14);
    expect_optimum(&sketch, 2);
}

static void the_far_edge_may_still_be_shaved(void **state)
{
    (void)state;
    sketch_strip(13);
    expect_optimum(&sketch, 2);
}

static void a_trim_may_be_narrower_than_the_blade(void **state)
{
    (void)state;
    sketch_strip(6);
    saw->trim_low[SL_X] = units(1);
    expect_optimum(&sketch, 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_piece_moves_on_by_a_whole_kerf_or_is_lost),
        cmocka_unit_test(neighbours_lie_one_kerf_apart_or_at_least_two),
        cmocka_unit_test(the_far_edge_may_still_be_shaved),
        cmocka_unit_test(a_trim_may_be_narrower_than_the_blade),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
