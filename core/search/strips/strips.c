#include "core/search/strips/strips.h"

#include <stdlib.h>

#include "core/base/array.h"
#include "core/model/bound.h"
#include "core/model/defects.h"
#include "core/search/strips/ripper.h"

enum { MAX_ROUNDS = 24 };

static bool has_two_stages(const sl_problem_t *problem)
{
    return problem->job->saw.max_stages == 2;
}

/* The other searches do as well unless the saw or the pieces are of its kind. */
static bool is_worth_trying(const sl_problem_t *problem)
{
    const sl_rules_t *rules = &problem->rules;
    if (rules->has_stacks || problem->job->saw.max_stages == 1)
        return false;
    return problem->has_variable_pieces || sl_rules_are_strict(rules) ||
           (has_two_stages(problem) && problem->defect_count > 0);
}

/* Whether no plan of two stages escapes it, on fine steps. Limits on waste and strips have loopholes that it
 * does not use: a blade may shave a sliver away, and an uncut trim may widen a strip. */
static bool sees_every_plan(const sl_problem_t *problem)
{
    sl_defects_t defects = {problem->defects, problem->defect_count};
    return has_two_stages(problem) && problem->grades_complete && !problem->rules.limits_gaps &&
           problem->job->saw.stage_count == 0 && !sl_defects_have_crack(problem, defects, SL_X) &&
           !sl_defects_have_crack(problem, defects, SL_Y);
}

/* On coarse steps the pieces keep their sizes, but cannot lie close against every defect. */
static void choose_steps(const sl_problem_t *problem, bool are_fine, sl_length_t steps[2])
{
    const sl_saw_t *saw = &problem->job->saw;
    for (sl_axis_t axis = SL_X; axis <= SL_Y; axis++) {
        sl_length_t least_waste = problem->rules.gaps[SL_AT_END][axis].least;
        sl_length_t step = are_fine ? sl_gcd(sl_problem_step(problem, axis), least_waste) : 0;
        for (const sl_shape_t *shape = problem->shapes; shape < problem->shapes + problem->shape_count;
             shape++)
            if (shape->growth == 1 && sl_shape_fits(shape, &problem->board))
                step = sl_gcd(step, shape->size[axis]);
        for (int i = 0; axis == SL_Y && i < saw->pocket_count; i++)
            step = sl_gcd(step, saw->arbor[i] + problem->rules.kerf[axis]);
        steps[axis] = SL_MAX(step, 1);
    }
}

/* Each round lowers the prices of the pieces that ran out in the round before. Returns a bound on the plans
 * that the ripper can see. */
static sl_worth_t run_rounds(sl_ripper_t *ripper, sl_axis_t axis, double *prices, sl_incumbent_t *incumbent,
                             sl_budget_t *budget)
{
    const sl_problem_t *problem = incumbent->problem;
    size_t count = problem->job->piece_count;
    double *shares = prices + count;
    int *inventory = sl_inventory_new(problem);
    sl_layout_t layout = {0};
    sl_worth_t bound = INT64_MAX;
    for (size_t i = 0; i < count; i++)
        prices[i] = shares[i] = 1;
    for (int round = 0; inventory && round < MAX_ROUNDS && sl_incumbent_is_open(incumbent, budget); round++) {
        double value = sl_ripper_run(ripper, budget);
        if (value < 0)
            break;
        sl_layout_clear(&layout);
        sl_inventory_reset(inventory, problem, &layout);
        bool is_as_planned = sl_ripper_lay(ripper, inventory, budget, &layout);
        bool is_valid = sl_incumbent_submit(incumbent, &layout, axis, budget);
        if (round == 0) {
            bool is_whole = is_as_planned && is_valid && (double)layout.worth >= value * (1 - 1e-12);
            bound = is_whole ? layout.worth
                             : sl_bound_from(value) + (problem->has_variable_pieces ? problem->capacity : 0);
        }
        if (is_as_planned)
            break;
        for (size_t i = 0; i < count; i++)
            prices[i] = shares[i] *= prices[i] == 0 ? problem->tuning->oversold_discount : 1;
    }
    sl_layout_free(&layout);
    free(inventory);
    return bound;
}

static sl_worth_t search_within_budget(sl_axis_t axis, sl_incumbent_t *incumbent, sl_budget_t *budget)
{
    const sl_problem_t *problem = incumbent->problem;
    double left = (double)sl_budget_left(budget);
    sl_length_t steps[2];
    choose_steps(problem, true, steps);
    bool are_fine = (double)sl_ripper_cost(problem, axis, steps) < left;
    if (!are_fine)
        choose_steps(problem, false, steps);
    if (!are_fine &&
        (double)sl_ripper_cost(problem, axis, steps) >= left * problem->tuning->strips_guess_share)
        return INT64_MAX;
    double *prices = sl_array_new(2 * problem->job->piece_count, sizeof *prices);
    sl_ripper_t *ripper = prices ? sl_ripper_new(problem, axis, steps, prices) : NULL;
    sl_worth_t bound = ripper ? run_rounds(ripper, axis, prices, incumbent, budget) : INT64_MAX;
    sl_ripper_destroy(&ripper);
    free(prices);
    return are_fine && sees_every_plan(problem) ? bound : INT64_MAX;
}

/* Returns a bound on the plans of two stages that start on the axis. */
static sl_worth_t search_from(sl_axis_t axis, double share, sl_incumbent_t *incumbent, sl_budget_t *budget)
{
    const sl_problem_t *problem = incumbent->problem;
    bool is_its_kind =
        has_two_stages(problem) || problem->has_variable_pieces || sl_rules_have_arbor(&problem->rules);
    if (!has_two_stages(problem) || problem->is_quantity_bound)
        share *= is_its_kind ? problem->tuning->strips_guess_share : problem->tuning->strips_aside_share;
    sl_cap_t outer = sl_budget_narrow(budget, share);
    sl_worth_t bound = search_within_budget(axis, incumbent, budget);
    sl_budget_widen(budget, outer);
    return bound;
}

void sl_strips_search(sl_incumbent_t *incumbent, sl_budget_t *budget)
{
    const sl_problem_t *problem = incumbent->problem;
    if (!is_worth_trying(problem))
        return;
    sl_budget_enter(budget, SL_STEP_STRIPS);
    sl_worth_t bound = 0;
    for (sl_axis_t axis = SL_X; axis <= SL_Y; axis++) {
        if (!sl_rules_may_start_on(&problem->rules, axis))
            continue;
        bool is_last = axis == SL_Y || !sl_rules_may_start_on(&problem->rules, SL_Y);
        sl_worth_t own = search_from(axis, is_last ? 1 : 0.5, incumbent, budget);
        bound = SL_MAX(bound, own);
    }
    sl_incumbent_tighten(incumbent, SL_MAX(bound, incumbent->worth));
}
