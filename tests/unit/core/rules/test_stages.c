/* No cut has a stage above the saw's limit. */
#include "tests/unit/core/support.h"

static sketch_t sketch;

static void one_stage_only_cuts_strips(void **state)
{
    (void)state;
    sketch_board(&sketch, 60, 40);
    sketch_piece(&sketch, 30, 20, 10);
    sketch_piece(&sketch, 60, 20, 1);
    sketch.job.saw.max_stages = 1;
    expect_total(&sketch, 2);
    sketch.job.saw.max_stages = 2;
    expect_total(&sketch, 4 * 10);
}

/*  +-----+---+
 *  |     +---+
 *  |  A  | B |
 *  +-----+---+ */
static void cutting_a_piece_to_size_is_a_stage(void **state)
{
    (void)state;
    sketch_board(&sketch, 50, 20);
    sketch_piece(&sketch, 30, 20, 10)->quantity = 1;
    sketch_piece(&sketch, 20, 15, 1);
    sketch.job.saw.max_stages = 1;
    expect_total(&sketch, 10);
    sketch.job.saw.max_stages = 2;
    expect_total(&sketch, 10 + 1);
}

static void one_stage_keeps_a_strip_where_a_corner_would_be_larger(void **state)
{
    (void)state;
    sketch_barren_board(&sketch, 100, 100);
    sketch_defect(&sketch, 90, 0, 100, 50);
    sketch_defect(&sketch, 60, 90, 100, 100);
    sketch.job.saw = (sl_saw_t){.max_stages = 1, .keeps_offcuts = true, .min_offcut = {units(50), units(50)}};
    expect_one_offcut(&sketch, rect(0, 0, 60, 100));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(one_stage_only_cuts_strips),
        cmocka_unit_test(cutting_a_piece_to_size_is_a_stage),
        cmocka_unit_test(one_stage_keeps_a_strip_where_a_corner_would_be_larger),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
