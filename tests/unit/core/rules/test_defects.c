/* A piece may touch a defect, but not cover any of its inside. */
#include "tests/unit/core/support.h"

static sketch_t sketch;

/*  +-----+--+-----+
 *  |  A  |##|  A  |
 *  +-----+--+-----+ */
static void a_piece_may_touch_a_defect(void **state)
{
    (void)state;
    sketch_board(&sketch, 70, 20);
    sketch_piece(&sketch, 30, 20, 1);
    sl_defect_t *defect = sketch_defect(&sketch, 30, 5, 40, 15);
    expect_total(&sketch, 2);
    defect->rect = rect(29.999999, 5, 40, 15);
    expect_one_piece(&sketch, rect(40, 0, 70, 20));
}

static void a_crack_may_run_between_pieces_but_not_through_one(void **state)
{
    (void)state;
    sketch_board(&sketch, 60, 20);
    sketch_piece(&sketch, 30, 20, 1);
    sl_defect_t *crack = sketch_defect(&sketch, 30, 0, 30, 20);
    expect_total(&sketch, 2);
    crack->rect = rect(29, 0, 29, 20);
    expect_total(&sketch, 1);
}

static void defects_may_overlap(void **state)
{
    (void)state;
    sketch_board(&sketch, 70, 20);
    sketch_piece(&sketch, 30, 20, 1);
    sketch_defect(&sketch, 0, 0, 25, 15);
    sketch_defect(&sketch, 20, 10, 40, 20);
    expect_one_piece(&sketch, rect(40, 0, 70, 20));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_piece_may_touch_a_defect),
        cmocka_unit_test(a_crack_may_run_between_pieces_but_not_through_one),
        cmocka_unit_test(defects_may_overlap),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
