/* Each beam search by itself. In `auto` another search could cover for one that fails. */
#include <stdlib.h>

#include "core/check/check.h"
#include "core/cuts/finish.h"
#include "core/search/beam/runner.h"
#include "support.h"

static const char *const classes[] = {"knot", "stain"};

static void draw_job(sl_random_t *random, sketch_t *sketch)
{
    sketch_board(sketch, between(random, 60, 200), between(random, 40, 120));
    sketch->job.saw = (sl_saw_t){.kerf = units(between(random, 0, 2)),
                                 .trim_low = {units(between(random, 0, 3))},
                                 .max_stages = between(random, 0, 5),
                                 .first_cut = (sl_first_cut_t)between(random, 0, 2),
                                 .avoids_defects = between(random, 0, 1)};
    for (int i = between(random, 3, 25); i > 0; i--) {
        int length = between(random, 8, 50), width = between(random, 2, 8) * 4;
        sl_piece_t *piece = sketch_piece(sketch, length, width, length * width + between(random, 0, 200));
        *piece = (sl_piece_t){piece->id,
                              {piece->size[SL_X], piece->size[SL_Y]},
                              piece->value,
                              between(random, 1, 3),
                              between(random, 0, 1),
                              .allow = classes,
                              .allow_count = (size_t)between(random, 0, 1)};
    }
    for (int i = between(random, 0, 6); i > 0; i--) {
        int x = between(random, 0, 55), y = between(random, 0, 35);
        sketch_defect(sketch, x, y, x + between(random, 1, 5), y + between(random, 1, 5))->class_name =
            classes[between(random, 0, 1)];
    }
}

/* Returns the value of the runner's own layout, after checking it. */
static double run_alone(const sl_job_t *job, bool is_corner, int width)
{
    sl_problem_t *problem;
    assert_int_equal(sl_problem_new(job, &problem), 0);
    sl_incumbent_t incumbent;
    sl_incumbent_init(&incumbent, problem, 0);
    sl_limits_t limits = {.deadline = SL_NEVER, .threads = 1};
    sl_budget_t budget = sl_budget_start(&limits, 0);
    sl_track_t track = {&incumbent, &budget, .staircase = sl_staircase_new(problem),
                        .inventory = sl_inventory_new(problem)};
    sl_runner_t runner = {.stage = problem->rules.clear.starts[0]};
    assert_true(sl_blocks_init(&track.shapes, problem));
    assert_true(is_corner ? sl_runner_start_corner(&runner, &track, 1, 0.5, 128)
                          : sl_runner_start_staircase(&runner, &track, 1, 0.5));
    sl_runner_run(&runner, &track, width);
    assert_memory_equal(track.inventory, problem->quantities, job->piece_count * sizeof(int));

    sl_plan_t *plan = NULL;
    const char *fault = "";
    assert_int_equal(sl_finish(problem, &track.layout, &plan), 0);
    double value = plan->bound = plan->value;
    if (sl_check(job, plan, &fault) < 0)
        fail_msg("%s", fault);
    sl_plan_destroy(&plan);
    sl_runner_free(&runner);
    sl_beam_free(&track.beam);
    sl_staircase_destroy(&track.staircase);
    sl_blocks_free(&track.shapes);
    sl_layout_free(&track.layout);
    free(track.inventory);
    sl_incumbent_free(&incumbent);
    sl_problem_destroy(&problem);
    return value;
}

static void check_scheme(bool is_corner)
{
    static sketch_t sketch;
    double narrow = 0, wide = 0, fallback = 0;
    for (uint64_t seed = 0; seed < 400; seed++) {
        draw_job(&(sl_random_t){seed}, &sketch);
        narrow += run_alone(&sketch.job, is_corner, 1);
        wide += run_alone(&sketch.job, is_corner, 12);
        sl_plan_t *plan = solve(&sketch.job, SL_ENGINE_LID, 1);
        fallback += plan->value;
        sl_plan_destroy(&plan);
    }
    assert_true(wide > narrow && wide > (is_corner ? 1 : 1.15) * fallback);
}

static void the_staircase_obeys_every_mix_of_rules(void **state)
{
    (void)state;
    check_scheme(false);
}

static void the_corner_search_obeys_every_mix_of_rules(void **state)
{
    (void)state;
    check_scheme(true);
}

/* Only one of each, and only this way do all fit:
 *   +-----+---+
 *   |  B  |   |
 *   +--+--+ D |
 *   |A |C |   |
 *   +--+--+---+ */
static void both_find_a_perfect_fit(void **state)
{
    (void)state;
    static sketch_t sketch;
    static const int sizes[][2] = {{17, 23}, {48, 19}, {31, 23}, {26, 42}};
    sketch_board(&sketch, 74, 42);
    for (size_t i = 0; i < COUNT(sizes); i++)
        sketch_piece(&sketch, sizes[i][0], sizes[i][1], sizes[i][0] * sizes[i][1])->quantity = 1;
    assert_true(run_alone(&sketch.job, false, 20) == 74 * 42);
    assert_true(run_alone(&sketch.job, true, 20) == 74 * 42);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_staircase_obeys_every_mix_of_rules),
        cmocka_unit_test(the_corner_search_obeys_every_mix_of_rules),
        cmocka_unit_test(both_find_a_perfect_fit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
