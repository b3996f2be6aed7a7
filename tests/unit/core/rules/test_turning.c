/* A piece lies with its length along x, unless it may be turned. */
#include "tests/unit/core/support.h"

static sketch_t sketch;

static void a_piece_is_turned_only_if_it_may_be(void **state)
{
    (void)state;
    sketch_board(&sketch, 20, 50);
    sl_piece_t *piece = sketch_piece(&sketch, 50, 20, 1);
    expect_total(&sketch, 0);
    piece->rotate = true;
    sl_plan_t *plan = best_plan(&sketch);
    assert_int_equal(plan->placement_count, 1);
    assert_true(plan->placements[0].rotated);
    sl_plan_destroy(&plan);
}

/*  +-----+---+
 *  |  A  |   |
 *  +-----+ A |
 *  |  A  +---+
 *  +-----+---+ */
static void one_plan_has_a_piece_both_ways(void **state)
{
    (void)state;
    sketch_board(&sketch, 50, 40);
    sl_piece_t *piece = sketch_piece(&sketch, 30, 20, 1);
    expect_total(&sketch, 2);
    piece->rotate = true;
    expect_total(&sketch, 3);
}

static void a_piece_is_turned_to_miss_a_defect(void **state)
{
    (void)state;
    sketch_board(&sketch, 30, 30);
    sketch_defect(&sketch, 20, 0, 30, 30);
    sketch_piece(&sketch, 30, 20, 1)->rotate = true;
    expect_one_piece(&sketch, rect(0, 0, 20, 30));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_piece_is_turned_only_if_it_may_be),
        cmocka_unit_test(one_plan_has_a_piece_both_ways),
        cmocka_unit_test(a_piece_is_turned_to_miss_a_defect),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
