#include "core/search/beam/runner.h"

#include <math.h>
#include <stdlib.h>

#include "core/base/array.h"
#include "core/search/beam/feeds.h"
#include "core/search/beam/prices.h"
#include "core/table/subgradient.h"

enum { MIN_BUCKETS = 8, MAX_BUCKETS = 2048 };

bool sl_track_init(sl_track_t *self, sl_incumbent_t *incumbent, sl_budget_t *budget)
{
    const sl_problem_t *problem = incumbent->problem;
    *self = (sl_track_t){incumbent, budget, .staircase = sl_staircase_new(problem),
                         .inventory = sl_inventory_new(problem)};
    return self->staircase && self->inventory && sl_blocks_init(&self->shapes, problem);
}

void sl_track_free(sl_track_t *self)
{
    sl_beam_free(&self->beam);
    sl_staircase_destroy(&self->staircase);
    sl_blocks_free(&self->shapes);
    sl_layout_free(&self->layout);
    free(self->inventory);
}

int sl_bucket_count(const sl_problem_t *problem, size_t pieces)
{
    return (int)fmin(fmax(problem->tuning->buckets_per_piece * (double)pieces, MIN_BUCKETS), MAX_BUCKETS);
}

static void learn_from(sl_runner_t *self, const sl_layout_t *layout)
{
    self->pieces = layout->count;
    self->full_board = 0;
    for (size_t i = 0; i < layout->count; i++)
        self->full_board += sl_shape_price(layout->items[i].shape, self->prices);
}

static bool set_prices(sl_runner_t *self, sl_track_t *track, double boards, double toll)
{
    const sl_problem_t *problem = track->incumbent->problem;
    self->prices = sl_array_new(problem->job->piece_count, sizeof *self->prices);
    if (!self->prices)
        return false;
    sl_prices_set(problem, boards, toll, self->prices);
    sl_incumbent_copy(track->incumbent, &track->layout, &(sl_axis_t){SL_X});
    learn_from(self, &track->layout);
    return sl_budget_spend(track->budget, 100 * (int64_t)problem->shape_count);
}

bool sl_runner_start_staircase(sl_runner_t *self, sl_track_t *track, double boards, double toll)
{
    return set_prices(self, track, boards, toll);
}

static void refine_prices(sl_runner_t *self, sl_track_t *track, int table_side)
{
    const sl_problem_t *problem = track->incumbent->problem;
    int stripes = (int)fmax(table_side * problem->tuning->refining_side / SL_STRIPE, 1);
    sl_cap_t outer = sl_budget_narrow(track->budget, problem->tuning->refining_share);
    sl_refine_prices(problem, track->layout.worth, stripes * SL_STRIPE, track->budget, self->prices);
    sl_budget_widen(track->budget, outer);
}

bool sl_runner_start_corner(sl_runner_t *self, sl_track_t *track, double boards, double toll, int table_side)
{
    const sl_problem_t *problem = track->incumbent->problem;
    const sl_tuning_t *tuning = problem->tuning;
    if (!set_prices(self, track, boards, toll))
        return false;
    /* Among defects, or under a limit on stages, the small tables cost more than they tell. */
    if (problem->defect_count == 0 && !sl_stage_is_limited(self->stage) && !problem->has_variable_pieces)
        refine_prices(self, track, table_side);
    if (!sl_blocks_init(&self->blocks, problem) ||
        sl_table_set_make(&self->tables, problem, &(sl_region_t){problem->board, self->stage}, self->prices,
                          table_side, track->budget) < 0)
        return false;
    for (int round = 0; round < tuning->block_rounds && sl_budget_spend(track->budget, 0); round++)
        sl_blocks_grow(&self->blocks, problem, self->prices, tuning->blocks_per_round, track->budget);
    self->corner = sl_corner_new(problem, &self->blocks, &self->tables);
    if (self->corner)
        sl_corner_set_prices(self->corner, self->prices, tuning->bonus_from);
    return self->corner;
}

void sl_runner_free(sl_runner_t *self)
{
    sl_corner_destroy(&self->corner);
    sl_table_set_free(&self->tables);
    sl_blocks_free(&self->blocks);
    free(self->prices);
    *self = (sl_runner_t){0};
}

/* Before any plan is known, the board is taken to be full of the densest piece. */
static double full_board(const sl_runner_t *self, const sl_problem_t *problem)
{
    double most = 0;
    for (int i = 0; self->full_board == 0 && i < problem->shape_count; i++)
        most = fmax(most,
                    sl_shape_price(&problem->shapes[i], self->prices) / sl_shape_area(&problem->shapes[i]));
    return fmax(self->full_board, most * sl_rect_area(&problem->board));
}

void sl_runner_run(sl_runner_t *self, sl_track_t *track, int width)
{
    const sl_problem_t *problem = track->incumbent->problem;
    sl_budget_t *budget = track->budget;
    int64_t began = sl_budget_meter(budget);
    sl_beam_pass_t pass = {.blocks = self->corner ? &self->blocks : &track->shapes,
                           .inventory = track->inventory,
                           .bucket_count = sl_bucket_count(problem, self->pieces),
                           .width = width};
    sl_layout_clear(&track->layout);
    sl_inventory_reset(track->inventory, problem, &track->layout);
    if (self->corner)
        sl_corner_search(self->corner, &track->beam, pass, &(sl_region_t){problem->board, self->stage},
                         budget, &track->layout);
    else
        sl_staircase_search(
            track->staircase, &track->beam, pass,
            &(sl_staircase_goal_t){self->stage, self->prices, full_board(self, problem), self->feed}, budget,
            &track->layout);
    self->is_spent = !track->beam.was_pruned || track->beam.room < 2 * width;
    self->width = width;
    self->cost = sl_budget_meter(budget) - began;
    sl_axis_t axis = self->stage.axis;
    if (track->layout.worth > self->worth &&
        sl_incumbent_submit(track->incumbent, &track->layout,
                            sl_rules_may_start_on(&problem->rules, axis) ? axis : sl_other(axis), budget)) {
        self->worth = track->layout.worth;
        learn_from(self, &track->layout);
    }
}

void sl_runner_choose_feed(sl_runner_t *self, sl_track_t *track, int width, int first, int stride)
{
    sl_length_t feeds[SL_MAX_FEEDS], best = self->feed;
    int count = sl_feeds_list(track->incumbent->problem, feeds);
    sl_budget_spend(track->budget, (int64_t)count * count);
    for (int i = first; i < count && sl_incumbent_is_open(track->incumbent, track->budget); i += stride) {
        sl_worth_t before = self->worth;
        self->feed = feeds[i];
        sl_runner_run(self, track, width);
        best = self->worth > before ? self->feed : best;
    }
    self->feed = best;
    self->is_spent = false;
}
