/* The blade takes its width out of the board at every cut. */
#include "tests/unit/core/support.h"

static sketch_t sketch;

/*  +---++---++---+
 *  | A || A || A |
 *  +---++---++---+ */
static void a_kerf_lies_between_pieces_but_not_at_the_edges(void **state)
{
    (void)state;
    sketch_board(&sketch, 96, 20);
    sketch_piece(&sketch, 30, 20, 1);
    sketch.job.saw.kerf = units(3);
    expect_counts(&sketch, 3, 2);
    sketch.job.saw.kerf++;
    expect_total(&sketch, 2);
}

static void a_rip_has_a_kerf_too(void **state)
{
    (void)state;
    sketch_board(&sketch, 30, 42);
    sketch_piece(&sketch, 30, 20, 1);
    sketch.job.saw.kerf = units(2);
    expect_total(&sketch, 2);
    sketch.job.saw.kerf = units(3);
    expect_total(&sketch, 1);
}

static void the_blade_may_hang_over_the_edge(void **state)
{
    (void)state;
    sketch_board(&sketch, 31, 20);
    sketch_piece(&sketch, 30, 20, 1);
    sketch.job.saw.kerf = units(5);
    expect_counts(&sketch, 1, 1);
}

static void a_piece_as_large_as_the_board_needs_no_cut(void **state)
{
    (void)state;
    sketch_board(&sketch, 30, 20);
    sketch_piece(&sketch, 30, 20, 1);
    sketch.job.saw.kerf = units(50);
    expect_counts(&sketch, 1, 0);
}

static void a_wide_kerf_favours_fewer_pieces(void **state)
{
    (void)state;
    sketch_board(&sketch, 100, 20);
    sketch_piece(&sketch, 50, 20, 3);
    sketch_piece(&sketch, 100, 20, 5);
    expect_total(&sketch, 3 + 3);
    sketch.job.saw.kerf = units(1);
    expect_total(&sketch, 5);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_kerf_lies_between_pieces_but_not_at_the_edges),
        cmocka_unit_test(a_rip_has_a_kerf_too),
        cmocka_unit_test(the_blade_may_hang_over_the_edge),
        cmocka_unit_test(a_piece_as_large_as_the_board_needs_no_cut),
        cmocka_unit_test(a_wide_kerf_favours_fewer_pieces),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
