#include "core/cuts/finish.h"

#include <errno.h>

#include "core/cuts/compact.h"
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

static bool suits(const sl_rules_t *rules, sl_cut_order_t order)
{
    return order == SL_WASTE_FIRST || sl_rules_may_start_on(rules, order == SL_RIP_FIRST ? SL_Y : SL_X);
}

static int try_orders(const sl_problem_t *problem, sl_layout_t *layout, sl_plan_t **best)
{
    static const sl_cut_order_t orders[] = {SL_WASTE_FIRST, SL_RIP_FIRST, SL_CROSS_FIRST};
    for (size_t i = 0; i < sizeof orders / sizeof *orders; i++) {
        if (!suits(&problem->rules, orders[i]) || (*best && layout->count > MAX_POLISHED))
            continue;
        sl_plan_t *plan = NULL;
        if (sl_sequence(problem, layout, orders[i], &plan) == -ENOMEM)
            return -ENOMEM;
        if (plan && is_better(problem, layout, plan, *best)) {
            sl_plan_destroy(best);
            *best = plan;
        } else {
            sl_plan_destroy(&plan);
        }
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
        result = tidy.count == layout->count ? try_orders(problem, &tidy, best) : -ENOMEM;
    }
    sl_layout_free(&tidy);
    return result == 0 ? try_orders(problem, layout, best) : result;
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
    plan->value = sl_layout_value(layout, job);
    plan->yield = area / ((double)job->board[SL_X] * (double)job->board[SL_Y]);
    plan->note = plan->placement_count == 0 ? why_empty(problem) : NULL;
}

int sl_finish(const sl_problem_t *problem, sl_layout_t *layout, sl_plan_t **out)
{
    sl_plan_t *best = NULL;
    int result = try_layouts(problem, layout, &best);
    if (result < 0 || !best) {
        sl_plan_destroy(&best);
        return result < 0 ? result : -EDOM;
    }
    add_totals(problem, layout, best);
    *out = best;
    return 0;
}

int64_t sl_finish_time(const sl_problem_t *problem, size_t pieces)
{
    int64_t per_piece = (pieces <= MAX_POLISHED ? 2500 : 1200) + 2 * (int64_t)problem->defect_count;
    int64_t offcuts =
        problem->job->saw.keeps_offcuts ? 30000 * (int64_t)SL_MIN(problem->defect_count, 500) : 0;
    return 30000 + offcuts + 200 * (int64_t)problem->defect_count + per_piece * (int64_t)pieces;
}
