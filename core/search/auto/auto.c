#include "core/search/auto/auto.h"

#include "core/search/auto/limited.h"
#include "core/search/auto/unlimited.h"
#include "core/search/stretch.h"
#include "core/search/strips/strips.h"

static void search(uint64_t seed, sl_table_cache_t *cache, sl_incumbent_t *incumbent, sl_budget_t *budget)
{
    const sl_problem_t *problem = incumbent->problem;
    sl_cap_t outer = sl_budget_narrow(budget, problem->tuning->strips_share);
    sl_strips_search(incumbent, budget);
    sl_budget_widen(budget, outer);
    if (!sl_incumbent_is_open(incumbent, budget))
        return;
    sl_workshop_t workshop = {.seed = seed, .incumbent = incumbent, .cache = cache};
    bool needs_beams = problem->is_quantity_bound || sl_rules_are_strict(&problem->rules);
    outer = sl_budget_narrow(budget, problem->has_every_size ? 1 : 1 - problem->tuning->stretch_share);
    (needs_beams ? sl_search_limited : sl_search_unlimited)(&workshop, budget);
    sl_workshop_close(&workshop);
    sl_budget_widen(budget, outer);
    if (!problem->has_every_size)
        sl_stretch(incumbent, budget);
}

static sl_problem_t with_stages(const sl_problem_t *problem, int stages)
{
    sl_problem_t changed = *problem;
    changed.rules = sl_rules_with_stages(&problem->rules, stages);
    return changed;
}

void sl_auto_search(const sl_problem_t *problem, uint64_t seed, sl_table_cache_t *cache,
                    sl_incumbent_t *incumbent, sl_budget_t *budget)
{
    if (sl_stage_layer(problem->rules.clear.starts[0]) <= SL_MAX_LAYERS) {
        search(seed, cache, incumbent, budget);
        return;
    }
    /* So many stages seldom bind: search without the limit, and keep what meets it. In case it does bind, go
     * on with fewer stages, whose bound is then no bound on this job. */
    sl_problem_t looser = with_stages(problem, SL_UNSTAGED);
    sl_problem_t tighter = with_stages(problem, SL_MAX_LAYERS);
    incumbent->problem = &looser;
    sl_cap_t outer = sl_budget_narrow(budget, problem->tuning->unstaged_share);
    search(seed, cache, incumbent, budget);
    sl_budget_widen(budget, outer);
    sl_worth_t bound = incumbent->bound;
    incumbent->problem = &tighter;
    if (sl_incumbent_is_open(incumbent, budget))
        search(seed, cache, incumbent, budget);
    incumbent->problem = problem;
    incumbent->bound = bound;
}
