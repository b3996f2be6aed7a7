#include "core/search/local/first_plan.h"

#include "core/search/local/refill.h"

void sl_first_plan(sl_searcher_t *searcher)
{
    const sl_problem_t *problem = searcher->problem;
    sl_layout_t layout = {0};
    sl_budget_enter(searcher->budget, SL_STEP_FIRST_PLAN);
    for (int i = 0; i < problem->rules.clear.start_count; i++) {
        sl_region_t board = {problem->board, problem->rules.clear.starts[i]};
        sl_sample_defect_edges(searcher, &board, problem->tuning->first_plan_lines);
        sl_pass_t pass = sl_searcher_pass(searcher, searcher->tables, &board);
        if (sl_dense_solve(&searcher->dense, &pass, searcher->budget) < 0)
            break;
        sl_layout_clear(&layout);
        sl_inventory_reset(searcher->inventory, problem, &layout);
        sl_refill_from_pass(searcher, &layout);
        sl_incumbent_submit(searcher->incumbent, &layout, board.stage.axis, searcher->budget);
    }
    sl_layout_free(&layout);
}
