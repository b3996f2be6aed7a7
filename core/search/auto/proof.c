#include "core/search/auto/proof.h"

#include "core/model/bound.h"
#include "core/search/auto/exact_search.h"
#include "core/search/local/refill.h"

/* Beyond these no pass is affordable. Cells are the lines on one axis times those on the other. */
enum { MAX_SHORT_SIDE_LINES = 400, MAX_CELLS = 8000, MAX_STAGED_CELLS = 40000 };

/* Sets the searcher's lines to complete ones. */
static bool prepare(sl_searcher_t *searcher, sl_stage_t start, sl_pass_t *pass)
{
    sl_region_t board = {searcher->problem->board, start};
    *pass = sl_searcher_pass(searcher, searcher->tables, &board);
    /* The shorter side first: its lines say how many the other can afford. */
    sl_axis_t axis = board.rect.high[SL_X] < board.rect.high[SL_Y] ? SL_X : SL_Y;
    int room = MAX_SHORT_SIDE_LINES;
    for (int turn = 0; turn < 2; turn++, axis = sl_other(axis)) {
        if (!sl_cut_lines_complete(&searcher->lines[axis], searcher->problem, &board, pass->defects, axis,
                                   room, searcher->budget))
            return false;
        room = (!sl_stage_is_limited(start) ? MAX_CELLS : MAX_STAGED_CELLS) / searcher->lines[axis].count;
    }
    return true;
}

static bool sees_every_piece(const sl_table_set_t *tables)
{
    for (int g = 0; g < tables->grade_count; g++) {
        const sl_sums_t *sums = tables->by_grade[g].table->sums;
        if (!sums[SL_X].has_every_size || !sums[SL_Y].has_every_size)
            return false;
    }
    return tables->offers_everything;
}

/* The exact table then takes the place of a pass. */
static bool is_proven_on_table(const sl_searcher_t *searcher)
{
    const sl_problem_t *problem = searcher->problem;
    return problem->is_quantity_bound && problem->defect_count == 0 &&
           !sl_stage_is_limited(problem->rules.clear.starts[0]) && searcher->tables->offers_everything &&
           sl_table_set_is_exact(searcher->tables);
}

static sl_worth_t prove_on_table(sl_searcher_t *searcher)
{
    const sl_problem_t *problem = searcher->problem;
    sl_graph_t graph = {.table = searcher->tables->by_grade[0].table, .scale = searcher->tables->scale};
    sl_dense_node_t root = {.stage = problem->rules.clear.starts[0]};
    for (int axis = 0; axis < 2; axis++)
        root.high[axis] = sl_sums_floor(&graph.table->sums[axis], problem->board.high[axis]);
    return sl_exact_search(searcher, &graph, root, searcher->incumbent->bound);
}

int64_t sl_proof_cost(sl_searcher_t *searcher)
{
    const sl_clear_rules_t *rules = &searcher->problem->rules.clear;
    sl_budget_enter(searcher->budget, SL_STEP_PROOF);
    if (is_proven_on_table(searcher))
        return 0;
    sl_cap_t outer = sl_budget_narrow(searcher->budget, searcher->problem->tuning->before_proof_share);
    int64_t total = sees_every_piece(searcher->tables) ? 0 : SL_NEVER;
    for (int i = 0; i < rules->start_count && total != SL_NEVER; i++) {
        sl_pass_t pass;
        int64_t cost = prepare(searcher, rules->starts[i], &pass) ? sl_dense_cost(&pass) : SL_NEVER;
        total = cost == SL_NEVER ? SL_NEVER : total + cost;
    }
    sl_budget_widen(searcher->budget, outer);
    return total;
}

/* Returns a bound on the layouts that start this way. */
static sl_worth_t prove_from(sl_searcher_t *searcher, sl_stage_t start, sl_layout_t *layout)
{
    sl_pass_t pass;
    if (!prepare(searcher, start, &pass) || sl_dense_solve(&searcher->dense, &pass, searcher->budget) < 0)
        return INT64_MAX;
    sl_dense_node_t root = sl_dense_root(&searcher->dense);
    sl_worth_t bound = sl_bound_from(sl_dense_score(&searcher->dense, &root) / searcher->tables->scale);
    if (bound <= searcher->incumbent->worth)
        return bound;
    /* The pass knows neither quantities nor worth finer than a score. */
    if (searcher->problem->is_quantity_bound || searcher->tables->scale < 1)
        return sl_exact_search(searcher, &(sl_graph_t){&searcher->dense, .scale = searcher->tables->scale},
                               root, bound);
    sl_layout_clear(layout);
    sl_inventory_reset(searcher->inventory, searcher->problem, layout);
    sl_refill_from_pass(searcher, layout);
    sl_incumbent_submit(searcher->incumbent, layout, start.axis, searcher->budget);
    return bound;
}

void sl_prove(sl_searcher_t *searcher)
{
    const sl_problem_t *problem = searcher->problem;
    sl_layout_t layout = {0};
    sl_worth_t bound = 0;
    sl_budget_enter(searcher->budget, SL_STEP_PROOF);
    for (int i = 0; i < problem->rules.clear.start_count; i++) {
        sl_worth_t own = is_proven_on_table(searcher)
                             ? prove_on_table(searcher)
                             : prove_from(searcher, problem->rules.clear.starts[i], &layout);
        bound = SL_MAX(bound, own);
    }
    sl_incumbent_tighten(searcher->incumbent, SL_MAX(bound, searcher->incumbent->worth));
    sl_layout_free(&layout);
}
