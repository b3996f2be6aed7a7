#include "core/search/auto/shorten.h"

#include <math.h>
#include <stdlib.h>

#include "core/cuts/bands.h"
#include "core/cuts/finish.h"
#include "core/search/auto/auto.h"

/* After so many failures in a row, the length is near enough to the least. */
enum { MAX_FAILURES = 6 };

/* No try takes longer, so that a long limit is not spent on a length that cannot be reached. */
#define MOST_FOR_A_TRY (200.0 * SL_NS_PER_MS)

/* Pieces side by side end at multiples of this. */
static sl_length_t common_step(const sl_problem_t *problem)
{
    sl_length_t step = 0;
    for (int i = 0; i < problem->shape_count; i++)
        step = sl_gcd(step, problem->shapes[i].size[SL_X]);
    return SL_MAX(step, 1);
}

static sl_length_t least_length(const sl_problem_t *problem, const sl_layout_t *layout)
{
    double area = 0;
    sl_length_t longest = 0;
    for (size_t i = 0; i < layout->count; i++) {
        const sl_shape_t *shape = layout->items[i].shape;
        area += sl_shape_area(shape);
        bool may_turn =
            problem->job->pieces[shape->piece].rotate && shape->size[SL_X] <= problem->board.high[SL_Y];
        longest =
            SL_MAX(longest, may_turn ? SL_MIN(shape->size[SL_X], shape->size[SL_Y]) : shape->size[SL_X]);
    }
    return SL_MAX(longest, (sl_length_t)(area / (double)problem->board.high[SL_Y]));
}

static sl_length_t length_of(const sl_layout_t *layout)
{
    return sl_spots_hull(layout->items, layout->count).high[SL_X];
}

/* Returns whether all the pieces fit into that length, and then they are the incumbent's. */
static bool try_length(uint64_t seed, sl_table_cache_t *cache, sl_incumbent_t *incumbent, sl_budget_t *budget,
                       sl_defects_t defects, sl_length_t length)
{
    const sl_problem_t *problem = incumbent->problem;
    sl_problem_t shorter = *problem;
    shorter.board.high[SL_X] = sl_defects_dodge(problem, defects, SL_X, length, -1);
    sl_job_t job = *problem->job;
    job.board[SL_X] -= problem->board.high[SL_X] - shorter.board.high[SL_X];
    shorter.job = &job;
    defects = sl_defects_within(defects, &shorter.board);
    shorter.defects = defects.items;
    shorter.defect_count = defects.count;
    shorter.is_quantity_bound = true;
    if (shorter.board.high[SL_X] <= 0)
        return false;
    sl_incumbent_t trial;
    sl_incumbent_init(&trial, &shorter, incumbent->delivery_ns_per_piece);
    trial.reserve = incumbent->reserve;
    trial.enough = incumbent->worth;
    sl_auto_search(&shorter, seed, cache, &trial, budget);
    if (trial.layout.cuts.count > 0)
        sl_layout_add_cuts(&trial.layout, &problem->board, &shorter.board, SL_X);
    bool fits = trial.worth == incumbent->worth && sl_can_finish(problem, &trial.layout);
    if (fits) {
        sl_layout_swap(&incumbent->layout, &trial.layout);
        incumbent->found_by = SL_STEP_SHORTEN;
    }
    sl_incumbent_free(&trial);
    return fits;
}

void sl_shorten(uint64_t seed, sl_table_cache_t *cache, sl_incumbent_t *incumbent, sl_budget_t *budget)
{
    const sl_problem_t *problem = incumbent->problem;
    if (problem->has_variable_pieces || !sl_layout_is_whole_order(&incumbent->layout, problem))
        return;
    sl_defects_t defects = sl_defects_copy(problem);
    sl_length_t step = common_step(problem), least = least_length(problem, &incumbent->layout);
    sl_length_t too_short = least - 1;
    for (int failures = 0; defects.items && failures < MAX_FAILURES && sl_budget_left(budget) > 0; seed++) {
        sl_length_t best = length_of(&incumbent->layout);
        too_short = too_short < best ? too_short : least - 1;
        sl_length_t gain = (sl_length_t)((double)(best - too_short) * problem->tuning->shortening_step);
        sl_length_t length = best - SL_MAX(gain / step, 1) * step;
        if (length < least)
            break;
        sl_cap_t outer = sl_budget_narrow(
            budget, fmin(problem->tuning->shortening_share, MOST_FOR_A_TRY / (double)sl_budget_left(budget)));
        bool fits = try_length(seed, cache, incumbent, budget, defects, length);
        sl_budget_widen(budget, outer);
        failures = fits ? 0 : failures + 1;
        too_short = fits ? too_short : length;
    }
    free(defects.items);
}
