/* A piece may contain defects of the classes that it allows. */
#include "tests/unit/core/support.h"

static sketch_t sketch;

static void allow_stains(sl_piece_t *piece)
{
    static const char *const classes[] = {"pin_hole", "stain"};
    piece->allow = classes;
    piece->allow_count = COUNT(classes);
}

static void only_a_class_that_is_named_is_allowed(void **state)
{
    (void)state;
    sketch_board(&sketch, 30, 20);
    allow_stains(sketch_piece(&sketch, 30, 20, 1));
    sl_defect_t *defect = sketch_defect(&sketch, 10, 5, 15, 10);
    expect_total(&sketch, 0);
    defect->class_name = "stained";
    expect_total(&sketch, 0);
    defect->class_name = "stain";
    expect_total(&sketch, 1);
}

/*  +-----+-----+
 *  |  A  | B s |
 *  +-----+-----+ */
static void a_lower_grade_takes_the_stained_part(void **state)
{
    (void)state;
    sketch_board(&sketch, 60, 20);
    sketch_piece(&sketch, 30, 20, 10);
    allow_stains(sketch_piece(&sketch, 30, 20, 1));
    sketch_defect(&sketch, 40, 5, 45, 10)->class_name = "stain";
    expect_total(&sketch, 10 + 1);
}

static void an_allowed_defect_does_not_hide_another(void **state)
{
    (void)state;
    sketch_board(&sketch, 30, 20);
    allow_stains(sketch_piece(&sketch, 30, 20, 1));
    sketch_defect(&sketch, 5, 5, 25, 15)->class_name = "stain";
    sketch_defect(&sketch, 10, 8, 12, 10)->class_name = "knot";
    expect_total(&sketch, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(only_a_class_that_is_named_is_allowed),
        cmocka_unit_test(a_lower_grade_takes_the_stained_part),
        cmocka_unit_test(an_allowed_defect_does_not_hide_another),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
