#include "core/cuts/finish.h"

#include <errno.h>

#include "core/check/check.h"
#include "core/cuts/compact.h"
#include "core/cuts/follow.h"
#include "core/cuts/sequence.h"

/* Larger layouts take the first sequence that works, to save time. */
enum { MAX_POLISHED = 500 };

static double offcut_area(const sl_plan_t *plan)
{
    double area = 0;
    for (size_t i = 0; i < plan->offcut_count; i++)
        area += sl_rect_area(&plan->offcuts[i]);
    return area;
}

static sl_length_t reach_of(const sl_plan_t *plan)
{
    sl_length_t reach = 0;
    for (size_t i = 0; i < plan->placement_count; i++)
        reach = SL_MAX(reach, plan->placements[i].rect.high[SL_X]);
    return reach;
}

/* The length of the wood at the board's far end that comes off in one piece. */
static sl_length_t whole_end(const sl_job_t *job, const sl_plan_t *plan)
{
    sl_length_t reach = reach_of(plan), used = reach;
    for (const sl_cut_t *cut = plan->cuts; cut < plan->cuts + plan->cut_count; cut++)
        if (cut->stage > 0 && cut->axis == SL_Y && cut->panel.low[SL_X] < reach)
            used = SL_MAX(used, cut->panel.high[SL_X]);
    return job->board[SL_X] - used;
}

static bool is_better(const sl_problem_t *problem, const sl_layout_t *layout, const sl_plan_t *plan,
                      const sl_plan_t *best)
{
    if (!best)
        return true;
    if (problem->keeps_end_whole && sl_layout_is_whole_order(layout, problem)) {
        int order = SL_COMPARE(whole_end(problem->job, plan), whole_end(problem->job, best));
        order = order ? order : SL_COMPARE(reach_of(best), reach_of(plan));
        if (order)
            return order > 0;
    }
    double gain = offcut_area(plan) - offcut_area(best);
    return gain != 0 ? gain > 0 : plan->cut_count < best->cut_count;
}

static const char *why_empty(const sl_problem_t *problem)
{
    if (problem->shape_count == 0)
        return "no piece is wanted: none has both a value and a quantity above 0";
    for (int i = 0; i < problem->shape_count; i++)
        if (sl_shape_fits(&problem->shapes[i], &problem->board))
            return "no place was found for any piece between the defects, under the saw's rules";
    return "no piece fits on the board inside its trim";
}

static void add_totals(const sl_problem_t *problem, const sl_layout_t *layout, sl_plan_t *plan)
{
    const sl_job_t *job = problem->job;
    double area = 0;
    for (size_t i = 0; i < plan->placement_count; i++)
        area += sl_rect_area(&plan->placements[i].rect);
    plan->status = SL_FEASIBLE;
    plan->value = plan->bound = sl_layout_value(layout, job);
    plan->yield = area / ((double)job->board[SL_X] * (double)job->board[SL_Y]);
    plan->is_spare = problem->shape_count == 0;
    plan->note = plan->placement_count == 0 ? why_empty(problem) : NULL;
}

static bool suits(const sl_rules_t *rules, sl_cut_order_t order)
{
    return order == SL_WASTE_FIRST || sl_rules_may_start_on(rules, order == SL_RIP_FIRST ? SL_Y : SL_X);
}

/* Takes the plan, which may be NULL. The sequencers know no strict rule, so the checker has the last word. */
static int keep_better(const sl_problem_t *problem, const sl_layout_t *layout, sl_plan_t *plan,
                       sl_plan_t **best)
{
    int result = plan && is_better(problem, layout, plan, *best) ? 0 : -EDOM;
    if (result == 0)
        add_totals(problem, layout, plan);
    if (result == 0 && sl_rules_are_strict(&problem->rules))
        result = sl_check(problem->job, plan, &(const char *){NULL});
    sl_plan_destroy(result == 0 ? best : &plan);
    *best = result == 0 ? plan : *best;
    return result == -ENOMEM ? result : 0;
}

static int try_orders(const sl_problem_t *problem, sl_layout_t *layout, bool any_will_do, sl_plan_t **best)
{
    static const sl_cut_order_t orders[] = {SL_WASTE_FIRST, SL_RIP_FIRST, SL_CROSS_FIRST};
    for (size_t i = 0; i < sizeof orders / sizeof *orders && !(*best && any_will_do); i++) {
        sl_plan_t *plan = NULL;
        if (suits(&problem->rules, orders[i]) && (sl_sequence(problem, layout, orders[i], &plan) == -ENOMEM ||
                                                  keep_better(problem, layout, plan, best) < 0))
            return -ENOMEM;
    }
    return 0;
}

static int try_layouts(const sl_problem_t *problem, sl_layout_t *layout, sl_plan_t **best)
{
    int result = 0;
    sl_layout_t tidy = {0};
    for (sl_axis_t axis = SL_X; axis <= SL_Y && result == 0 && layout->count <= MAX_POLISHED; axis++) {
        sl_layout_copy(&tidy, layout);
        sl_compact(problem, &tidy, axis);
        result = tidy.count == layout->count ? try_orders(problem, &tidy, false, best) : -ENOMEM;
    }
    sl_layout_free(&tidy);
    return result == 0 ? try_orders(problem, layout, layout->count > MAX_POLISHED, best) : result;
}

static int try_own_cuts(const sl_problem_t *problem, const sl_layout_t *layout, sl_plan_t **best)
{
    sl_plan_t *plan = NULL;
    return sl_follow_cuts(problem, layout, &plan) == -ENOMEM ? -ENOMEM
                                                             : keep_better(problem, layout, plan, best);
}

/* One piece that fills the board has no cuts to give. */
static bool has_own_cuts(const sl_problem_t *problem, const sl_layout_t *layout)
{
    return layout->count > 0 && (layout->cuts.count > 0 || !sl_rules_can_find_cuts(&problem->rules));
}

int sl_finish(const sl_problem_t *problem, sl_layout_t *layout, sl_plan_t **out)
{
    sl_plan_t *best = NULL;
    int result = has_own_cuts(problem, layout) ? try_own_cuts(problem, layout, &best)
                                               : try_layouts(problem, layout, &best);
    if (result < 0 || !best) {
        sl_plan_destroy(&best);
        return result < 0 ? result : -EDOM;
    }
    *out = best;
    return 0;
}

bool sl_can_finish(const sl_problem_t *problem, sl_layout_t *layout)
{
    if (!sl_rules_are_strict(&problem->rules))
        return sl_sequence_exists(problem, layout);
    sl_plan_t *plan = NULL;
    int result = has_own_cuts(problem, layout) ? try_own_cuts(problem, layout, &plan)
                                               : try_orders(problem, layout, true, &plan);
    bool can = result == 0 && plan;
    sl_plan_destroy(&plan);
    return can;
}

int64_t sl_finish_time(const sl_problem_t *problem, size_t pieces)
{
    int64_t per_piece = (pieces <= MAX_POLISHED ? 2500 : 1200) + 2 * (int64_t)problem->defect_count;
    per_piece *= sl_rules_are_strict(&problem->rules) ? 2 : 1;
    int64_t offcuts =
        problem->job->saw.keeps_offcuts ? 30000 * (int64_t)SL_MIN(problem->defect_count, 500) : 0;
    return 30000 + offcuts + 200 * (int64_t)problem->defect_count + per_piece * (int64_t)pieces;
}
