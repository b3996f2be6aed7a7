/* A piece may contain some classes of defect if all of them are on one face. */
#include "tests/unit/core/support.h"

static sketch_t sketch;

static void two_places(void)
{
    static const char *const knots[] = {"knot"};
    sketch_board(&sketch, 10, 3);
    sl_piece_t *piece = sketch_piece(&sketch, 5, 3, 1);
    piece->allow_one_face = knots;
    piece->allow_one_face_count = 1;
}

static sl_defect_t *knot(double x, sl_face_t face)
{
    sl_defect_t *defect = sketch_defect(&sketch, x, 1, x + 1, 2);
    defect->class_name = "knot";
    defect->face = face;
    return defect;
}

/*  +-----+-----+
 *  |  f  |  b  |   f on the front, b on the back
 *  +-----+-----+ */
static void either_face_may_be_the_good_one(void **state)
{
    (void)state;
    two_places();
    knot(1, SL_FRONT);
    knot(7, SL_BACK);
    sl_plan_t *plan = best_plan(&sketch);
    assert_int_equal(plan->placement_count, 2);
    for (const sl_placement_t *piece = plan->placements; piece < plan->placements + 2; piece++)
        assert_int_equal(piece->good_face, piece->rect.low[SL_X] == 0 ? SL_BACK : SL_FRONT);
    sl_plan_destroy(&plan);
}

/*  +-----+-----+
 *  | f b |  A  |
 *  +-----+-----+ */
static void a_piece_needs_one_good_face(void **state)
{
    (void)state;
    two_places();
    knot(1, SL_FRONT);
    sl_defect_t *second = knot(3, SL_BACK);
    expect_optimum(&sketch, 1);
    second->face = SL_FRONT;
    expect_optimum(&sketch, 2);
}

static void a_defect_with_no_face_is_on_both(void **state)
{
    (void)state;
    two_places();
    knot(1, SL_BOTH_FACES);
    expect_optimum(&sketch, 1);
}

static void other_classes_spoil_the_piece(void **state)
{
    (void)state;
    two_places();
    knot(1, SL_BACK)->class_name = "hole";
    expect_optimum(&sketch, 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(either_face_may_be_the_good_one),
        cmocka_unit_test(a_piece_needs_one_good_face),
        cmocka_unit_test(a_defect_with_no_face_is_on_both),
        cmocka_unit_test(other_classes_spoil_the_piece),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
