#include "core/search/auto/unlimited.h"

#include "core/search/auto/proof.h"
#include "core/search/auto/team.h"
#include "core/search/local/first_plan.h"
#include "core/search/local/local_search.h"

static void help(void *context, sl_budget_t *budget)
{
    sl_workshop_t *workshop = context;
    sl_searcher_t *searcher = sl_searcher_new(&workshop->tables, workshop->incumbent, budget, workshop->seed);
    sl_run_for(sl_local_search, searcher, 1);
    sl_searcher_destroy(&searcher);
}

static void lead(sl_workshop_t *workshop, sl_searcher_t *searcher)
{
    const sl_tuning_t *tuning = searcher->problem->tuning;
    sl_budget_t *budget = searcher->budget;
    sl_first_plan(searcher);
    if (!sl_incumbent_is_open(searcher->incumbent, budget))
        return;
    int64_t proof_cost = sl_proof_cost(searcher);
    bool is_quick = proof_cost < tuning->quick_proof;
    if (is_quick)
        sl_run_for(sl_prove, searcher, tuning->proof_share);
    if (!sl_incumbent_is_open(searcher->incumbent, budget))
        return;

    sl_team_t team;
    sl_team_start(&team, help, workshop, budget);
    double left = (double)sl_budget_left(budget);
    if (!is_quick && (double)proof_cost < left * tuning->proof_share) {
        /* A proof that is cut short yields nothing, so a good plan comes first. */
        sl_run_for(sl_local_search, searcher, SL_MIN(tuning->before_proof_share, (double)proof_cost / left));
        sl_run_for(sl_prove, searcher, 1);
    }
    sl_local_search(searcher);
    sl_team_join(&team);
}

void sl_search_unlimited(sl_workshop_t *workshop, sl_budget_t *budget)
{
    const sl_problem_t *problem = workshop->incumbent->problem;
    sl_searcher_t *searcher = sl_workshop_open(
        workshop, budget,
        problem->defect_count > 0 ? problem->tuning->table_share : problem->tuning->clear_board_table_share);
    if (searcher)
        lead(workshop, searcher);
    sl_searcher_destroy(&searcher);
}
