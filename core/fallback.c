#include "core/fallback.h"

#include <errno.h>
#include <stdlib.h>

#include "core/cuts/finish.h"
#include "core/search/beam/runner.h"
#include "core/search/lid.h"
#include "core/search/strips/strips.h"

enum {
    MAX_WORK = 10000000, /* for the staircases */
    FEED_WORK = 300000,  /* for trying an arbor's feeds, if one of them cuts something */
    STRIPS_WORK = 3000000,
    WIDTH = 1
};

static int lay_lid(sl_incumbent_t *incumbent)
{
    const sl_problem_t *problem = incumbent->problem;
    sl_defects_t defects = sl_defects_copy(problem);
    int *inventory = sl_inventory_new(problem);
    int result = defects.items && inventory ? 0 : -ENOMEM;
    sl_layout_t layout = {0};
    for (int i = 0; result == 0 && i < problem->rules.clear.start_count; i++) {
        sl_stage_t start = problem->rules.clear.starts[i];
        sl_layout_clear(&layout);
        sl_inventory_reset(inventory, problem, &layout);
        sl_lid_lay(problem, &(sl_region_t){problem->board, start}, defects, inventory, &layout);
        if (!sl_rules_are_strict(&problem->rules) || sl_can_finish(problem, &layout))
            sl_incumbent_offer(incumbent, &layout, start.axis, NULL);
    }
    sl_layout_free(&layout);
    free(inventory);
    free(defects.items);
    return result;
}

static void run_gang(sl_runner_t *runner, sl_track_t *track)
{
    sl_cap_t outer = sl_budget_narrow(track->budget, (double)FEED_WORK / MAX_WORK);
    sl_runner_choose_feed(runner, track, WIDTH, 0, 1);
    sl_budget_widen(track->budget, outer);
    if (runner->worth == 0)
        sl_runner_choose_feed(runner, track, WIDTH, 0, 1);
    else
        sl_runner_run(runner, track, WIDTH); /* in case that pass was cut short */
}

static int lay_staircases(sl_incumbent_t *incumbent)
{
    const sl_problem_t *problem = incumbent->problem;
    sl_limits_t limits = {SL_NEVER, 1, MAX_WORK};
    sl_budget_t budget = sl_budget_start(&limits, 0);
    sl_track_t track;
    bool has_memory = sl_track_init(&track, incumbent, &budget);
    for (sl_axis_t axis = SL_X; has_memory && axis <= SL_Y; axis++) {
        sl_runner_t runner = {.stage = {axis, problem->rules.clear.starts[0].left}};
        if (sl_rules_may_start_on(&problem->rules, axis) && sl_incumbent_is_open(incumbent, &budget) &&
            sl_runner_start_staircase(&runner, &track, problem->tuning->ordinary_from,
                                      problem->tuning->staircase_toll)) {
            if (sl_rules_have_arbor(&problem->rules))
                run_gang(&runner, &track);
            else
                sl_runner_run(&runner, &track, WIDTH);
        }
        sl_runner_free(&runner);
    }
    sl_track_free(&track);
    return has_memory ? 0 : -ENOMEM;
}

static void lay_strips(sl_incumbent_t *incumbent)
{
    sl_limits_t limits = {SL_NEVER, 1, STRIPS_WORK};
    sl_budget_t budget = sl_budget_start(&limits, 0);
    sl_strips_search(incumbent, &budget);
    incumbent->found_by = SL_STEP_FALLBACK;
}

static bool is_barren(const sl_incumbent_t *incumbent)
{
    return incumbent->worth == 0 && incumbent->bound > 0;
}

int sl_lay_fallback(sl_incumbent_t *incumbent)
{
    const sl_rules_t *rules = &incumbent->problem->rules;
    int result = sl_rules_can_find_cuts(rules) ? lay_lid(incumbent) : 0;
    if (result == 0 && (sl_rules_are_strict(rules) || is_barren(incumbent)))
        result = lay_staircases(incumbent);
    if (result == 0 && is_barren(incumbent))
        lay_strips(incumbent);
    return result;
}
