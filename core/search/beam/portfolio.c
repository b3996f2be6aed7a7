#include "core/search/beam/portfolio.h"

#include <math.h>
#include <stdlib.h>

#include "core/base/array.h"
#include "core/search/beam/prices.h"
#include "core/search/beam/reopen.h"
#include "core/search/beam/runner.h"

enum { MAX_RUNNERS = 4, FIRST_WIDTH = 2, MAX_WIDTH = 1 << 17, MOST_STRIPES = 16 };

/* The work of a table one stripe wide, and the power of its side by which that grows. */
#define TABLE_WORK 50000.0
#define TABLE_GROWTH 2.33

struct sl_portfolio {
    const sl_problem_t *problem;
    const sl_tuning_t *tuning;
    sl_track_t track;
    sl_random_t random;
    sl_runner_t runners[MAX_RUNNERS];
    sl_runner_t *ranking[MAX_RUNNERS]; /* the best first */
    int count;
    int in_race;
    int races; /* that have begun, counting those of other threads as this one's first */
};

sl_portfolio_t *sl_portfolio_new(sl_incumbent_t *incumbent, sl_budget_t *budget, uint64_t seed)
{
    sl_portfolio_t *self = calloc(1, sizeof *self);
    if (!self)
        return NULL;
    const sl_problem_t *problem = self->problem = incumbent->problem;
    self->tuning = problem->tuning;
    self->random.state = sl_mix(seed) - sl_mix((uint64_t)budget->thread + 1);
    self->races = budget->thread;
    if (!sl_track_init(&self->track, incumbent, budget))
        sl_portfolio_destroy(&self);
    return self;
}

static void dismiss_runners(sl_portfolio_t *self)
{
    while (self->count > 0)
        sl_runner_free(&self->runners[--self->count]);
}

void sl_portfolio_destroy(sl_portfolio_t **self)
{
    if (!*self)
        return;
    dismiss_runners(*self);
    sl_track_free(&(*self)->track);
    free(*self);
    *self = NULL;
}

static bool is_open(sl_portfolio_t *self)
{
    return sl_incumbent_is_open(self->track.incumbent, self->track.budget);
}

static bool is_in_team(const sl_portfolio_t *self)
{
    return self->track.budget->limits->threads > 1;
}

/* The very first runners take the tuned value, and later ones try others around it. */
static double vary(sl_portfolio_t *self, double value, double spread, bool is_first)
{
    return is_first ? value : value + spread * (2 * sl_random_unit(&self->random) - 1);
}

/* A table side of 0 enters a staircase. */
static void enter(sl_portfolio_t *self, sl_stage_t stage, int table_side, bool is_first)
{
    if (self->count == MAX_RUNNERS || !is_open(self))
        return;
    const sl_tuning_t *tuning = self->tuning;
    sl_runner_t *runner = &self->runners[self->count];
    double boards = vary(self, tuning->ordinary_from, tuning->ordinary_spread, is_first);
    double toll = fmin(
        vary(self, table_side ? tuning->corner_toll : tuning->staircase_toll, tuning->toll_spread, is_first),
        1);
    runner->stage = stage;
    if (table_side ? sl_runner_start_corner(runner, &self->track, boards, toll, table_side)
                   : sl_runner_start_staircase(runner, &self->track, boards, toll)) {
        runner->feed = sl_incumbent_feed(self->track.incumbent);
        sl_runner_run(runner, &self->track, FIRST_WIDTH);
        self->ranking[self->count++] = runner;
    } else {
        sl_runner_free(runner);
    }
}

/* One runner stays with the best feed so far, and the others share out the rest. */
static void enter_feeds(sl_portfolio_t *self, bool is_first)
{
    sl_budget_t *budget = self->track.budget;
    for (int i = 0; i < MAX_RUNNERS; i++) {
        enter(self, self->problem->rules.clear.starts[0], 0, is_first);
        if (i == 0 || self->count <= i)
            continue;
        sl_cap_t outer = sl_budget_narrow(budget, self->tuning->feed_share);
        self->runners[i].worth = 0;
        sl_runner_choose_feed(&self->runners[i], &self->track, FIRST_WIDTH, i - 1, MAX_RUNNERS - 1);
        sl_budget_widen(budget, outer);
    }
}

static void enter_staircases(sl_portfolio_t *self, bool is_first)
{
    sl_stage_t stage = self->problem->rules.clear.starts[0];
    enter(self, stage, 0, is_first);
    /* The other way round takes a stage, unless the saw may begin either way. */
    if (sl_rules_may_start_on(&self->problem->rules, sl_other(stage.axis)))
        enter(self, (sl_stage_t){sl_other(stage.axis), stage.left}, 0, is_first);
    else if (!sl_stage_is_last(stage) && !self->problem->rules.limits_strips)
        enter(self, sl_stage_next(stage), 0, is_first);
}

/* A finer table is worth more than a wider beam, so threads share out the first cuts, each of which needs its
 * own. */
static void enter_corners(sl_portfolio_t *self, bool is_first)
{
    const sl_clear_rules_t *rules = &self->problem->rules.clear;
    const sl_budget_t *budget = self->track.budget;
    int count = is_in_team(self) ? 1 : rules->start_count;
    double share = is_in_team(self) ? self->tuning->team_table_share : self->tuning->corner_table_share;
    double layers = SL_MAX(sl_stage_layer(rules->starts[0]), 3) / 3.0;
    double tables = (double)sl_budget_left(budget) * share / (TABLE_WORK * layers * count);
    int stripes = (int)fmin(fmax(pow(tables, 1 / TABLE_GROWTH), 1), MOST_STRIPES);
    for (int i = 0; i < count; i++) {
        int start = (self->races - 1 + i) % rules->start_count;
        enter(self, rules->starts[start], stripes * SL_STRIPE,
              is_first || self->races <= rules->start_count / count);
    }
}

static void rank(sl_portfolio_t *self)
{
    for (int i = 1; i < self->in_race; i++) {
        sl_runner_t *runner = self->ranking[i];
        int place = i;
        for (; place > 0 && self->ranking[place - 1]->worth < runner->worth; place--)
            self->ranking[place] = self->ranking[place - 1];
        self->ranking[place] = runner;
    }
}

/* Each runner that is left gets an equal part of the share, if that is enough to widen its beam. */
static void run_round(sl_portfolio_t *self, double share)
{
    sl_budget_t *budget = self->track.budget;
    sl_cap_t outer = sl_budget_narrow(budget, share);
    for (int i = 0; i < self->in_race && is_open(self); i++) {
        sl_runner_t *runner = self->ranking[i];
        sl_cap_t round = sl_budget_narrow(budget, 1.0 / (self->in_race - i));
        for (bool is_last = false; !is_last && !runner->is_spent && is_open(self);) {
            /* A narrow pass says little about the cost of a wide one, and may be enough. */
            double growth = (double)sl_budget_left(budget) / (double)SL_MAX(runner->cost, 1);
            is_last = growth < self->tuning->most_growth;
            growth =
                is_last ? growth * self->tuning->width_surplus : fmin(growth / 8, self->tuning->most_growth);
            if (growth > 1.2)
                sl_runner_run(runner, &self->track, (int)fmin(ceil(runner->width * growth), MAX_WIDTH));
        }
        sl_budget_widen(budget, round);
    }
    sl_budget_widen(budget, outer);
    rank(self);
}

sl_worth_t sl_portfolio_qualify(sl_portfolio_t *self, double share)
{
    sl_budget_t *budget = self->track.budget;
    bool is_first = self->races++ == 0;
    sl_budget_enter(budget, SL_STEP_BEAM);
    dismiss_runners(self);
    int64_t before = sl_budget_left(budget);
    sl_cap_t outer = sl_budget_narrow(budget, self->tuning->entering_share);
    (sl_rules_have_arbor(&self->problem->rules) ? enter_feeds : enter_staircases)(self, is_first);
    if (sl_corner_applies(self->problem))
        enter_corners(self, is_first);
    sl_budget_widen(budget, outer);
    self->in_race = self->count;
    double left = (double)sl_budget_left(budget);
    run_round(self, fmax(1 - (1 - share) * (double)before / fmax(left, 1), share / 2));
    return self->count > 0 ? self->ranking[0]->worth : 0;
}

void sl_portfolio_race(sl_portfolio_t *self)
{
    sl_budget_enter(self->track.budget, SL_STEP_BEAM);
    if (self->in_race > 2) {
        self->in_race = (self->in_race + 1) / 2;
        run_round(self, is_in_team(self) ? self->tuning->team_round_share : self->tuning->second_round_share);
    }
    int spent = 0;
    while (spent < self->in_race - 1 && self->ranking[spent]->is_spent)
        spent++;
    self->in_race = SL_MIN(self->in_race, spent + 1);
    run_round(self, 1);
    sl_beam_free(&self->track.beam); /* which takes a while, so it must not be left to the deadline */
}

/* Under a limit on stages, a corner search's table serves only one first cut. */
static const sl_runner_t *best_corner(const sl_portfolio_t *self, sl_axis_t first_axis)
{
    for (int i = 0; i < self->count; i++)
        if (self->ranking[i]->corner && sl_stage_cuts_freely(self->ranking[i]->stage, first_axis))
            return self->ranking[i];
    return NULL;
}

/* Empties a random part of the layout, and fills it again at prices of its own, for which `prices` has room.
 */
static void refill_part(sl_portfolio_t *self, const sl_runner_t *runner, sl_defects_t defects, double *prices,
                        sl_layout_t *layout)
{
    sl_track_t *track = &self->track;
    const size_t before = layout->count;
    sl_region_t region = sl_reopen(self->problem, defects, layout, runner->stage, &self->random);
    sl_inventory_reset(track->inventory, self->problem, layout);
    sl_prices_shake(self->problem, runner->prices, &self->random, prices);
    sl_corner_set_prices(runner->corner, prices, sl_random_unit(&self->random));
    sl_budget_spend(track->budget, 2000 + 100 * (int64_t)before + 8 * (int64_t)runner->blocks.count);
    sl_beam_pass_t pass = {.blocks = &runner->blocks,
                           .inventory = track->inventory,
                           .bucket_count = sl_bucket_count(self->problem, before - layout->count),
                           .width = 1 + sl_random_below(&self->random, 2 * self->tuning->polish_width)};
    sl_corner_search(runner->corner, &track->beam, pass, &region, track->budget, layout);
}

/* As in annealing, a worse layout is taken now and then. The fewer the pieces, the more a step may have to
 * lose. */
static bool is_good_enough(sl_portfolio_t *self, const sl_layout_t *trial, const sl_layout_t *current)
{
    double slack = -self->tuning->polish_slack * log(1 - sl_random_unit(&self->random));
    return (double)(current->worth - trial->worth) * (double)current->count <= slack * (double)current->worth;
}

void sl_portfolio_polish(sl_portfolio_t *self)
{
    if (sl_rules_are_strict(&self->problem->rules))
        return;
    sl_track_t *track = &self->track;
    sl_layout_t current = {0}, *trial = &track->layout;
    sl_axis_t axis = SL_X;
    const sl_runner_t *runner = NULL;
    sl_defects_t defects = sl_defects_copy(self->problem);
    double *prices = sl_array_new(self->problem->job->piece_count, sizeof *prices);
    sl_budget_enter(track->budget, SL_STEP_POLISH);
    for (sl_worth_t best = -1; defects.items && prices && is_open(self);) {
        if (best < track->incumbent->worth) {
            sl_incumbent_copy(track->incumbent, &current, &axis);
            best = current.worth;
            runner = best_corner(self, axis);
        }
        if (!runner)
            break;
        sl_layout_copy(trial, &current);
        refill_part(self, runner, defects, prices, trial);
        if (is_good_enough(self, trial, &current) &&
            sl_incumbent_submit(track->incumbent, trial, axis, track->budget))
            sl_layout_swap(trial, &current);
    }
    sl_layout_free(&current);
    free(prices);
    free(defects.items);
}
