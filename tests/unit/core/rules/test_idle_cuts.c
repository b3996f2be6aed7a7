/* A plan makes no cut that it does not need. */
#include <string.h>

#include "tests/unit/core/support.h"

static sketch_t sketch;

static void a_margin_comes_off_in_one_cut(void **state)
{
    (void)state;
    sketch_board(&sketch, 95, 47);
    sketch_piece(&sketch, 30, 20, 1);
    expect_counts(&sketch, 6, 5 + 2);
}

static void an_empty_plan_says_why_and_cuts_nothing(void **state)
{
    (void)state;
    sketch_board(&sketch, 100, 20);
    sketch.job.saw.trim_low[SL_X] = units(5);
    sl_piece_t *piece = sketch_piece(&sketch, 96, 20, 0);
    sketch_defect(&sketch, 50, 5, 55, 15);
    const char *causes[] = {"no piece is wanted", "inside its trim", "between the defects"};
    for (size_t i = 0; i < COUNT(causes); i++) {
        sl_plan_t *plan = best_plan(&sketch);
        assert_int_equal(plan->cut_count, 0);
        assert_int_equal(plan->status, SL_OPTIMAL);
        assert_non_null(strstr(plan->note, causes[i]));
        sl_plan_destroy(&plan);
        piece->value = 1;
        piece->size[SL_X] -= units((double)i);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_margin_comes_off_in_one_cut),
        cmocka_unit_test(an_empty_plan_says_why_and_cuts_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
