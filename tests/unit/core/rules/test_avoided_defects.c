/* On a saw that avoids defects, as for glass, only trim cuts may cross one. */
#include "tests/unit/core/support.h"

static sketch_t sketch;

/*  +-----+-+-----+
 *  |  A  |#|  A  |
 *  +-----+-+-----+ */
static void a_defect_may_not_vanish_in_the_kerf(void **state)
{
    (void)state;
    sketch_board(&sketch, 62, 20);
    sketch_piece(&sketch, 30, 20, 1);
    sketch_defect(&sketch, 30, 5, 32, 10);
    sketch.job.saw.kerf = units(2);
    expect_total(&sketch, 2);
    sketch.job.saw.avoids_defects = true;
    expect_total(&sketch, 0);
}

static void a_trim_cut_may_cross_a_defect(void **state)
{
    (void)state;
    sketch_board(&sketch, 35, 20);
    sketch_piece(&sketch, 30, 20, 1);
    sketch_defect(&sketch, 2, 5, 5, 10);
    sketch.job.saw = (sl_saw_t){.kerf = units(2), .trim_low = {units(5), 0}, .avoids_defects = true};
    expect_one_piece(&sketch, rect(5, 0, 35, 20));
}

/* Each defect bars the cut that would take off the next, so the saw must turn after every one.
 *
 *  +-------------+
 *  |   ======= | |
 *  |   ==== |  | |
 *  |        |  | |
 *  | A           |
 *  +-------------+ */
static void sketch_nested_defects(int pairs)
{
    sketch_board(&sketch, 10 + 3 * pairs, 9 + 3 * pairs);
    sketch.job.saw.avoids_defects = true;
    for (int side = 12; side <= 9 + 3 * pairs; side += 3) {
        sketch_defect(&sketch, 5, side - 2, side, side - 1);
        sketch_defect(&sketch, side, 5, side + 1, side);
    }
}

static void one_piece_may_take_any_number_of_cuts(void **state)
{
    (void)state;
    sketch_nested_defects(14);
    sketch_piece(&sketch, 10, 10, 1);
    sl_plan_t *plan = solve(&sketch.job, SL_ENGINE_AUTO, AMPLE_WORK);
    assert_int_equal(plan->placement_count, 1);
    assert_true(plan->cut_count > 2 * 14);
    sl_plan_destroy(&plan);
}

static void one_offcut_may_take_any_number_of_cuts(void **state)
{
    (void)state;
    sketch_nested_defects(14);
    sketch_piece(&sketch, 1000, 1000, 1);
    sketch.job.saw.keeps_offcuts = true;
    sketch.job.saw.min_offcut[SL_X] = sketch.job.saw.min_offcut[SL_Y] = units(10);
    expect_one_offcut(&sketch, rect(0, 0, 12, 10));
}

/* The long defect bars the cross cut until a rip has taken it off.
 *
 *  +-------------+
 *  | ========    |
 *  +--------+----+
 *  | offcut |#   |
 *  +--------+----+ */
static void an_offcut_is_found_behind_a_barred_cut(void **state)
{
    (void)state;
    for (int order = 0; order < 2; order++) {
        sketch_barren_board(&sketch, 80, 100);
        sketch_defect(&sketch, 5, 80, 60, 85);
        sketch_defect(&sketch, 5, 80, 60, 85);
        sketch.defects[order].rect = rect(50, 20, 55, 25);
        sketch.job.saw = (sl_saw_t){.kerf = units(2),
                                    .avoids_defects = true,
                                    .keeps_offcuts = true,
                                    .min_offcut = {units(40), units(70)}};
        expect_one_offcut(&sketch, rect(0, 0, 48, 78));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_defect_may_not_vanish_in_the_kerf),
        cmocka_unit_test(a_trim_cut_may_cross_a_defect),
        cmocka_unit_test(one_piece_may_take_any_number_of_cuts),
        cmocka_unit_test(one_offcut_may_take_any_number_of_cuts),
        cmocka_unit_test(an_offcut_is_found_behind_a_barred_cut),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
