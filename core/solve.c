#include "core/solve.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>

#include "core/check/check.h"
#include "core/cuts/finish.h"
#include "core/fallback.h"
#include "core/search/auto/auto.h"
#include "core/search/auto/shorten.h"
#include "core/search/bthc.h"
#include "core/search/ranks.h"

#define NEGLIGIBLE_GAP 1e-11

/* Worth is rounded up where values span too many digits, so a bound that it meets may still leave a gap in
 * value. Variable sizes are always rounded, so equal values may differ in worth. */
static bool meets(const sl_problem_t *problem, const sl_layout_t *layout, sl_worth_t bound)
{
    return (layout->worth >= bound || problem->has_variable_pieces) &&
           (double)bound * problem->worth_unit <=
               sl_layout_value(layout, problem->job) * (1 + NEGLIGIBLE_GAP);
}

/* Returns -EDOM and the fault if the layout does not make a plan that passes the checker. */
static int deliver(const sl_problem_t *problem, sl_layout_t *layout, sl_worth_t bound, sl_status_t status,
                   sl_plan_t **out, const char **fault)
{
    sl_plan_t *plan = NULL;
    int result = sl_finish(problem, layout, &plan);
    if (result == -EDOM)
        *fault = "no sequence of cuts frees the pieces";
    if (result < 0)
        return result;
    plan->status = status;
    plan->bound =
        meets(problem, layout, bound) ? plan->value : fmax((double)bound * problem->worth_unit, plan->value);
    result = sl_check(problem->job, plan, fault);
    if (result < 0)
        sl_plan_destroy(&plan);
    else
        *out = plan;
    return result;
}

typedef struct {
    const sl_solve_options_t *options;
    sl_table_cache_t *cache;
} engine_t;

static void run_engine(const engine_t *engine, sl_incumbent_t *incumbent, sl_budget_t *budget)
{
    const sl_solve_options_t *options = engine->options;
    if (!sl_incumbent_is_open(incumbent, budget))
        return;
    if (options->engine == SL_ENGINE_BTHC)
        sl_bthc_search(incumbent->problem, &options->bthc, incumbent, budget);
    else
        sl_auto_search(incumbent->problem, options->seed, engine->cache, incumbent, budget);
}

/* With no engine, these are the rounds of the fallback. */
static int play_round(const void *engine, sl_incumbent_t *incumbent, bool has_room, sl_budget_t *budget)
{
    int result = has_room ? sl_lay_fallback(incumbent) : 0;
    if (result == 0 && engine)
        run_engine(engine, incumbent, budget);
    return result;
}

static int lay_fallback(sl_incumbent_t *incumbent)
{
    if (!sl_has_ranks(incumbent->problem))
        return sl_lay_fallback(incumbent);
    const sl_limits_t no_time = {.threads = 1};
    sl_budget_t spent = sl_budget_start(&no_time, 0);
    return sl_search_by_rank(incumbent, play_round, NULL, &spent);
}

/* Returns whether the incumbent serves the ranks at least as well as the fallback, whatever its value. */
static bool improve(const engine_t *engine, sl_incumbent_t *incumbent, sl_budget_t *budget)
{
    if (sl_has_ranks(incumbent->problem))
        return sl_search_by_rank(incumbent, play_round, engine, budget) == 0;
    run_engine(engine, incumbent, budget);
    return false;
}

static int search(const sl_problem_t *problem, const sl_solve_options_t *options, sl_budget_t *budget,
                  sl_table_cache_t *cache, sl_incumbent_t *incumbent, sl_plan_t **plan, const char **fault)
{
    sl_layout_t fallback = {0};
    sl_layout_copy(&fallback, &incumbent->layout);
    sl_worth_t plain_bound = incumbent->bound;
    bool searches = options->engine != SL_ENGINE_LID && sl_budget_left(budget) > 0;
    bool is_ranked = searches && improve(&(engine_t){options, cache}, incumbent, budget);
    if (searches && options->engine == SL_ENGINE_AUTO && options->is_order)
        sl_shorten(options->seed, cache, incumbent, budget);
    sl_budget_enter(budget, SL_STEP_FINISH);
    bool gained =
        is_ranked || incumbent->found_by == SL_STEP_SHORTEN ||
        sl_layout_value(&incumbent->layout, problem->job) > sl_layout_value(&fallback, problem->job);
    sl_layout_t *best = gained ? &incumbent->layout : &fallback;
    sl_status_t status = gained ? SL_FEASIBLE : SL_FALLBACK;
    if (searches && meets(problem, best, incumbent->bound))
        status = SL_OPTIMAL;
    int result = deliver(problem, best, incumbent->bound, status, plan, fault);
    /* Not even the bound of a faulty search is trusted. The last resort is to cut nothing. */
    if (result == -EDOM)
        result = deliver(problem, &fallback, plain_bound, SL_FALLBACK, plan, fault);
    if (result == -EDOM)
        result = deliver(problem, &(sl_layout_t){0}, plain_bound, SL_FALLBACK, plan, fault);
    sl_layout_free(&fallback);
    return result;
}

int sl_solve(const sl_job_t *job, const sl_solve_options_t *options, const sl_limits_t *limits,
             sl_table_cache_t *cache, sl_plan_t **plan, sl_report_t *report)
{
    sl_budget_t budget = sl_budget_start(limits, 0);
    sl_problem_t *problem = NULL;
    int result = sl_problem_new(job, &problem);
    if (result < 0)
        return result;
    problem->keeps_end_whole = options->is_order;
    if (options->tuning)
        problem->tuning = options->tuning;
    sl_incumbent_t incumbent;
    sl_incumbent_init(&incumbent, problem, options->delivery_ns_per_piece);
    const char *fault = NULL;
    result = lay_fallback(&incumbent);
    if (result == 0)
        result = search(problem, options, &budget, cache, &incumbent, plan, &fault);
    sl_budget_enter(&budget, SL_STEP_FINISH);
    *report = (sl_report_t){budget.work, fault, budget.stats, fault ? SL_STEP_FALLBACK : incumbent.found_by};
    sl_incumbent_free(&incumbent);
    sl_problem_destroy(&problem);
    return result;
}
