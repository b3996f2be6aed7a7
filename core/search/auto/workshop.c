#include "core/search/auto/workshop.h"

#include "core/model/bound.h"

#define OWN_CACHE_BYTES ((size_t)16 << 20)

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

sl_searcher_t *sl_workshop_open(sl_workshop_t *self, sl_budget_t *budget, double share)
{
    const sl_problem_t *problem = self->incumbent->problem;
    sl_budget_enter(budget, SL_STEP_TABLES);
    sl_cap_t outer = sl_budget_narrow(budget, share);
    int result = sl_table_set_borrow(&self->tables, problem, self->cache, budget);
    if (result < 0 && sl_budget_left(budget) > 0 &&
        sl_table_cache_new(OWN_CACHE_BYTES, &self->own_cache) == 0) {
        sl_table_set_free(&self->tables);
        result = sl_table_set_borrow(&self->tables, problem, self->own_cache, budget);
    }
    sl_budget_widen(budget, outer);
    self->has_tables = result == 0;
    sl_searcher_t *searcher =
        result == 0 ? sl_searcher_new(&self->tables, self->incumbent, budget, self->seed) : NULL;
    if (searcher)
        bound_by_table(searcher);
    return searcher;
}

void sl_workshop_close(sl_workshop_t *self)
{
    sl_table_set_free(&self->tables);
    sl_table_cache_destroy(&self->own_cache);
}

void sl_run_for(void (*search)(sl_searcher_t *), sl_searcher_t *searcher, double share)
{
    if (!searcher)
        return;
    sl_cap_t outer = sl_budget_narrow(searcher->budget, share);
    if (sl_incumbent_is_open(searcher->incumbent, searcher->budget))
        search(searcher);
    sl_budget_widen(searcher->budget, outer);
}
