#include "core/search/auto/auto.h"

#include "core/model/bound.h"
#include "core/search/auto/first_plan.h"
#include "core/search/auto/local_search.h"
#include "core/search/auto/proof.h"

/* For the tables of a search that finds no room in the shared cache. */
#define OWN_CACHE_BYTES ((size_t)16 << 20)

typedef struct {
    pthread_t thread;
    const sl_searcher_t *leader;
    uint64_t seed;
    sl_budget_t budget;
} helper_t;

/* A clear board is worth at least as much as this one. */
static void bound_by_table(sl_searcher_t *searcher)
{
    const sl_problem_t *problem = searcher->problem;
    const sl_table_set_t *tables = searcher->tables;
    if (!tables->offers_everything || !sl_table_is_exact(tables->by_grade[0].table))
        return;
    sl_score_t score = 0;
    for (int i = 0; i < problem->rules.clear.start_count; i++)
        score = SL_MAX(score, sl_table_score(tables->by_grade[0].table, problem->rules.clear.starts[i],
                                             &problem->board));
    sl_incumbent_tighten(searcher->incumbent, sl_bound_from(score / tables->scale));
}

static void run_for(void (*search)(sl_searcher_t *), sl_searcher_t *searcher, double share)
{
    sl_cap_t outer = sl_budget_narrow(searcher->budget, share);
    if (sl_incumbent_is_open(searcher->incumbent, searcher->budget))
        search(searcher);
    sl_budget_widen(searcher->budget, outer);
}

static void *help(void *argument)
{
    helper_t *self = argument;
    sl_searcher_t *searcher =
        sl_searcher_new(self->leader->tables, self->leader->incumbent, &self->budget, self->seed);
    if (searcher)
        sl_local_search(searcher);
    sl_searcher_destroy(&searcher);
    return NULL;
}

static int start_helpers(const sl_searcher_t *leader, uint64_t seed, helper_t *helpers)
{
    int count = 0;
    for (; count + 1 < SL_MIN(leader->budget->limits->threads, SL_MAX_THREADS); count++) {
        helpers[count] = (helper_t){.leader = leader, .seed = seed, .budget = *leader->budget};
        helpers[count].budget.thread = count + 1;
        if (pthread_create(&helpers[count].thread, NULL, help, &helpers[count]) != 0)
            break;
    }
    return count;
}

static void lead(sl_searcher_t *searcher, uint64_t seed)
{
    sl_budget_t *budget = searcher->budget;
    bound_by_table(searcher);
    sl_first_plan(searcher);
    if (!sl_incumbent_is_open(searcher->incumbent, budget))
        return;
    sl_cap_t outer = sl_budget_narrow(budget, searcher->problem->tuning->before_proof_share);
    int64_t proof_cost = sl_proof_cost(searcher);
    sl_budget_widen(budget, outer);
    bool is_quick =
        proof_cost < searcher->problem->tuning->quick_proof && !searcher->problem->is_quantity_bound;
    if (is_quick)
        run_for(sl_prove, searcher, searcher->problem->tuning->proof_share);
    if (!sl_incumbent_is_open(searcher->incumbent, budget))
        return;

    helper_t helpers[SL_MAX_THREADS];
    int helper_count = start_helpers(searcher, seed, helpers);
    if (!is_quick &&
        (double)proof_cost < (double)sl_budget_left(budget) * searcher->problem->tuning->proof_share) {
        /* A proof that is cut short yields nothing, so a good plan comes first. */
        run_for(sl_local_search, searcher,
                SL_MIN(searcher->problem->tuning->before_proof_share,
                       (double)SL_MAX(proof_cost, searcher->problem->tuning->quick_proof) /
                           (double)sl_budget_left(budget)));
        run_for(sl_prove, searcher,
                searcher->problem->is_quantity_bound ? searcher->problem->tuning->proof_share : 1);
    }
    sl_local_search(searcher);
    while (helper_count > 0)
        pthread_join(helpers[--helper_count].thread, NULL);
}

static double table_share(const sl_problem_t *problem)
{
    if (problem->is_quantity_bound)
        return problem->tuning->quantity_bound_table_share;
    return problem->defect_count > 0 ? problem->tuning->table_share
                                     : problem->tuning->clear_board_table_share;
}

static void search(uint64_t seed, sl_table_cache_t *cache, sl_incumbent_t *incumbent, sl_budget_t *budget)
{
    const sl_problem_t *problem = incumbent->problem;
    sl_table_set_t tables;
    sl_budget_enter(budget, SL_STEP_TABLES);
    sl_cap_t outer = sl_budget_narrow(budget, table_share(problem));
    int result = sl_table_set_borrow(&tables, problem, cache, budget);
    sl_table_cache_t *own = NULL;
    if (result < 0 && sl_budget_left(budget) > 0 && sl_table_cache_new(OWN_CACHE_BYTES, &own) == 0) {
        sl_table_set_free(&tables);
        result = sl_table_set_borrow(&tables, problem, own, budget);
    }
    sl_budget_widen(budget, outer);
    sl_searcher_t *searcher = result == 0 ? sl_searcher_new(&tables, incumbent, budget, seed) : NULL;
    if (searcher)
        lead(searcher, seed);
    sl_searcher_destroy(&searcher);
    sl_table_set_free(&tables);
    sl_table_cache_destroy(&own);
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
