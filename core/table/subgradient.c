#include "core/table/subgradient.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/array.h"
#include "core/table/traceback.h"

#define LEAST_PRICE 0.05 /* of a piece's worth, since a table would leave it out at 0 */
#define LEAST_GAP 0.005  /* of the bound, since a thinned table may even score less than a plan */

/* Copies beyond its quantity at which a pattern is broken off, since it may have millions of a tiny piece. */
enum { MOST_EXCESS = 32 };

/* Each array has an item for each piece. */
typedef struct {
    const sl_problem_t *problem;
    double *prices;
    double *excess; /* copies too many in the recent patterns */
    int *inventory; /* that the last pattern leaves, with MOST_EXCESS more of each to start from */
} descent_t;

/* A quantity that the board could never hold would swamp the others. */
static int quantity_of(const sl_problem_t *problem, const sl_shape_t *shape)
{
    return (int)fmin(SL_MIN(problem->quantities[shape->piece], problem->capacity),
                     ceil(sl_rect_area(&problem->board) / sl_shape_area(shape)));
}

/* Returns the prices in the board's best pattern, or -1 if memory or time is short. */
static double find_pattern(const descent_t *self, int table_side, sl_budget_t *budget)
{
    const sl_problem_t *problem = self->problem;
    const sl_region_t board = {problem->board, problem->rules.clear.starts[0]};
    sl_table_set_t tables;
    double total = -1;
    if (sl_table_set_make(&tables, problem, &board, self->prices, table_side, budget) == 0) {
        for (int i = 0; i < problem->shape_count; i++)
            self->inventory[problem->shapes[i].piece] =
                quantity_of(problem, &problem->shapes[i]) + MOST_EXCESS;
        sl_layout_t pattern = {0};
        sl_regions_t unreached = {0};
        sl_traceback_t traceback = {&pattern, self->inventory, &unreached, .random = &(sl_random_t){0}};
        sl_traceback_table(&traceback, &tables.by_grade[0], &board);
        sl_budget_spend(budget, traceback.work + 20 * (int64_t)problem->shape_count);
        sl_layout_free(&pattern);
        free(unreached.items);
        total = sl_table_score(tables.by_grade[0].table, board.stage, &board.rect) / tables.scale;
    }
    sl_table_set_free(&tables);
    return total;
}

static double all_tolls(const descent_t *self)
{
    const sl_problem_t *problem = self->problem;
    double total = 0;
    for (const sl_shape_t *shape = problem->shapes; shape < problem->shapes + problem->shape_count; shape++)
        if (sl_shape_is_first_of_piece(problem, shape))
            total += ((double)shape->worth - self->prices[shape->piece]) * quantity_of(problem, shape);
    return total;
}

/* Polyak's step, which would lower the bound by `fall` if that were linear. Tolls move in proportion to area.
 */
static void take_step(const descent_t *self, double fall)
{
    const sl_problem_t *problem = self->problem;
    const sl_shape_t *end = problem->shapes + problem->shape_count;
    double slope = 0;
    for (const sl_shape_t *shape = problem->shapes; shape < end; shape++) {
        if (!sl_shape_is_first_of_piece(problem, shape))
            continue;
        double *excess = &self->excess[shape->piece];
        *excess = *excess * problem->tuning->refining_momentum + MOST_EXCESS - self->inventory[shape->piece];
        if (self->prices[shape->piece] >= (double)shape->worth)
            *excess = fmax(*excess, 0);
        slope += *excess * *excess * sl_shape_area(shape);
    }
    for (const sl_shape_t *shape = problem->shapes; slope > 0 && shape < end; shape++) {
        if (!sl_shape_is_first_of_piece(problem, shape))
            continue;
        double price =
            self->prices[shape->piece] - fall * self->excess[shape->piece] * sl_shape_area(shape) / slope;
        self->prices[shape->piece] =
            fmax(fmin(price, (double)shape->worth), LEAST_PRICE * (double)shape->worth);
    }
}

static void descend(const descent_t *self, sl_worth_t known, int table_side, sl_budget_t *budget,
                    double *best)
{
    const sl_tuning_t *tuning = self->problem->tuning;
    const size_t bytes = self->problem->job->piece_count * sizeof *best;
    double least = INFINITY, step = tuning->refining_step;
    memcpy(self->prices, best, bytes);
    for (int round = 0; round < tuning->refining_rounds; round++) {
        double pattern = find_pattern(self, table_side, budget);
        if (pattern < 0)
            return;
        double bound = pattern + all_tolls(self);
        if (bound < least) {
            least = bound;
            memcpy(best, self->prices, bytes);
        }
        take_step(self, step * fmax(bound - (double)known, LEAST_GAP * bound));
        step *= tuning->refining_decay;
    }
}

void sl_refine_prices(const sl_problem_t *problem, sl_worth_t known, int table_side, sl_budget_t *budget,
                      double *prices)
{
    const size_t count = problem->job->piece_count;
    const descent_t self = {problem, sl_array_new(count, sizeof *self.prices),
                            sl_array_new(count, sizeof *self.excess),
                            sl_array_new(count, sizeof *self.inventory)};
    if (self.prices && self.excess && self.inventory)
        descend(&self, known, table_side, budget, prices);
    free(self.prices);
    free(self.excess);
    free(self.inventory);
}
