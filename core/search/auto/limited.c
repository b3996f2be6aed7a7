#include "core/search/auto/limited.h"

#include "core/search/auto/proof.h"
#include "core/search/auto/team.h"
#include "core/search/beam/portfolio.h"
#include "core/search/local/first_plan.h"
#include "core/search/local/local_search.h"

/* A longer limit is spent on several races, since a pass's memory bounds its width. */
#define MOST_FOR_A_RACE (1000.0 * SL_NS_PER_MS)

/* Under strict rules a table misleads, and no polishing mends that, so several races beat one wide beam. */
#define MOST_FOR_A_STRICT_RACE (250.0 * SL_NS_PER_MS)

typedef struct {
    sl_workshop_t *workshop;
    sl_budget_t *budget;
    const sl_problem_t *problem;
    const sl_tuning_t *tuning;
    sl_searcher_t *searcher;       /* or NULL */
    sl_portfolio_t *portfolio;     /* or NULL */
    _Atomic sl_worth_t *by_tables; /* the best that tables and the local search found in their trial */
    double proof_cost;
} member_t;

typedef struct {
    sl_workshop_t *workshop;
    _Atomic sl_worth_t by_tables;
} shared_t;

static bool is_open(const member_t *self)
{
    return sl_incumbent_is_open(self->workshop->incumbent, self->budget);
}

static void try_tables(member_t *self)
{
    const sl_tuning_t *tuning = self->tuning;
    const sl_problem_t *problem = self->problem;
    bool is_strict = sl_rules_are_strict(&problem->rules);
    bool is_clear =
        problem->defect_count <= (is_strict && problem->is_quantity_bound ? tuning->few_defects : 0);
    self->searcher =
        sl_workshop_open(self->workshop, self->budget,
                         is_strict ? tuning->strict_table_share : tuning->quantity_bound_table_share);
    if (!sl_rules_can_find_cuts(&problem->rules)) {
        sl_searcher_destroy(&self->searcher); /* the tables have given their bound, and that is all */
        return;
    }
    sl_run_for(sl_first_plan, self->searcher,
               tuning->trial_share * (is_clear ? tuning->clear_trial_part : 1));
    self->proof_cost =
        self->searcher && is_open(self) ? (double)sl_proof_cost(self->searcher) : (double)SL_NEVER;
    if (!is_clear)
        sl_run_for(sl_local_search, self->searcher,
                   SL_MIN(tuning->trial_share, SL_MAX(self->proof_cost, tuning->quick_proof) /
                                                   (double)sl_budget_left(self->budget)));
    *self->by_tables = self->workshop->incumbent->worth;
}

/* The share of the time that the beams get, by how their trial compares. */
static double beam_share(const member_t *self, sl_worth_t by_beams)
{
    const sl_tuning_t *tuning = self->tuning;
    bool beams_lead = (double)by_beams >= (double)*self->by_tables * (1 - tuning->beam_handicap);
    if (sl_rules_are_strict(&self->problem->rules) && (beams_lead || !self->searcher))
        return 1;
    if (self->problem->defect_count == 0)
        return tuning->clear_beam_share;
    return beams_lead ? tuning->leading_beam_share : tuning->trailing_beam_share;
}

static void race(member_t *self)
{
    const sl_tuning_t *tuning = self->tuning;
    sl_budget_t *budget = self->budget;
    double left = (double)sl_budget_left(budget);
    bool may_prove = self->proof_cost < left * tuning->quantity_bound_proof_share;
    /* A small board's proof needs only a fair plan to beat, and should not wait for a share of a long limit.
     */
    double share =
        may_prove ? SL_MIN(tuning->qualifying_share, SL_MAX(self->proof_cost, tuning->quick_proof) / left)
                  : tuning->qualifying_share;
    sl_worth_t by_beams = self->portfolio ? sl_portfolio_qualify(self->portfolio, share) : 0;
    if (may_prove) {
        sl_run_for(sl_prove, self->searcher, tuning->quantity_bound_proof_share);
        self->proof_cost = (double)SL_NEVER;
    }
    if (!self->searcher && self->workshop->has_tables && sl_rules_can_find_cuts(&self->problem->rules))
        self->searcher =
            sl_searcher_new(&self->workshop->tables, self->workshop->incumbent, budget, self->workshop->seed);
    sl_cap_t outer = sl_budget_narrow(budget, beam_share(self, by_beams));
    if (self->portfolio)
        sl_portfolio_race(self->portfolio);
    sl_budget_widen(budget, outer);
    outer = sl_budget_narrow(budget, self->problem->defect_count == 0
                                         ? 1
                                         : tuning->defect_polish_share * (by_beams >= *self->by_tables));
    if (self->portfolio)
        sl_portfolio_polish(self->portfolio);
    sl_budget_widen(budget, outer);
    sl_run_for(sl_local_search, self->searcher, 1);
}

static void take_part(void *context, sl_budget_t *budget)
{
    shared_t *shared = context;
    sl_workshop_t *workshop = shared->workshop;
    member_t self = {workshop,
                     budget,
                     workshop->incumbent->problem,
                     workshop->incumbent->problem->tuning,
                     .by_tables = &shared->by_tables,
                     .proof_cost = (double)SL_NEVER};
    if (budget->thread == 0)
        try_tables(&self);
    if (is_open(&self))
        self.portfolio = sl_portfolio_new(workshop->incumbent, budget, workshop->seed);
    const sl_rules_t *rules = &self.problem->rules;
    double most = sl_rules_are_strict(rules) && !rules->has_stacks ? MOST_FOR_A_STRICT_RACE : MOST_FOR_A_RACE;
    for (int64_t before = -1; is_open(&self) && budget->work > before;) {
        before = budget->work;
        sl_cap_t outer = sl_budget_narrow(budget, SL_MIN(most / (double)sl_budget_left(budget), 1));
        race(&self);
        sl_budget_widen(budget, outer);
    }
    sl_portfolio_destroy(&self.portfolio);
    sl_searcher_destroy(&self.searcher);
}

void sl_search_limited(sl_workshop_t *workshop, sl_budget_t *budget)
{
    shared_t shared = {workshop, 0};
    sl_team_t team;
    sl_team_start(&team, take_part, &shared, budget);
    take_part(&shared, budget);
    sl_team_join(&team);
}
