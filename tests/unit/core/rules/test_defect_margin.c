/* Each defect counts as larger by the margin, on every side. */
#include "tests/unit/core/support.h"

static sketch_t sketch;
static sl_saw_t *const saw = &sketch.job.saw;

/*  +-----+-+--+-+-----+
 *  |  A  |.|##|.|  A  |   . the margin
 *  +-----+-+--+-+-----+ */
static void pieces_keep_the_margin_from_a_defect(void **state)
{
    (void)state;
    sketch_board(&sketch, 12, 3);
    sketch_piece(&sketch, 4, 3, 1);
    sketch_defect(&sketch, 5, 0, 7, 3);
    saw->defect_margin = units(1);
    expect_optimum(&sketch, 2);
    saw->defect_margin = units(2);
    expect_optimum(&sketch, 0);
}

/*  +---------+
 *  |  #      |
 *  +-.-.-----+   the rip would touch the margin
 *  |    A    |
 *  +---------+ */
static void cuts_keep_it_too_where_they_must_avoid_defects(void **state)
{
    (void)state;
    sketch_board(&sketch, 8, 7);
    sketch_piece(&sketch, 8, 3, 1);
    sketch_defect(&sketch, 2, 4, 3, 5);
    saw->kerf = saw->defect_margin = units(1);
    expect_optimum(&sketch, 1);
    saw->avoids_defects = true;
    expect_optimum(&sketch, 0);
}

static void an_offcut_is_clear_of_the_margin(void **state)
{
    (void)state;
    sketch_board(&sketch, 10, 3);
    sketch_piece(&sketch, 4, 3, 1)->quantity = 1;
    sketch_defect(&sketch, 9, 0, 10, 3);
    saw->keeps_offcuts = true;
    saw->min_offcut[SL_X] = units(5);
    saw->min_offcut[SL_Y] = units(3);
    saw->defect_margin = units(1);
    sl_plan_t *plan = best_plan(&sketch);
    assert_int_equal(plan->placement_count, 1);
    assert_int_equal(plan->offcut_count, 0);
    sl_plan_destroy(&plan);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(pieces_keep_the_margin_from_a_defect),
        cmocka_unit_test(cuts_keep_it_too_where_they_must_avoid_defects),
        cmocka_unit_test(an_offcut_is_clear_of_the_margin),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
