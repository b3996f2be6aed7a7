#include "core/search/local/local_search.h"

#include <math.h>

#include "core/base/array.h"
#include "core/search/local/refill.h"

enum {
    ELITES = 6,
    MAX_REFILLED_PIECES = 400,
};

typedef struct {
    sl_layout_t layout;
    sl_axis_t first_axis;
} state_t;

typedef struct {
    sl_searcher_t *searcher;
    state_t current;
    sl_layout_t trial;
    state_t elites[ELITES]; /* the best ends of earlier climbs */
    int elite_count;
    int size; /* lines on each axis of a pass */
} local_search_t;

static sl_panel_t whole_board(const local_search_t *self, const state_t *state)
{
    return (sl_panel_t){self->searcher->problem->board, state->layout.items, state->layout.count,
                        self->searcher->defects};
}

/* Whether the panel's own cuts would crowd out new lines. */
static bool is_too_large(const local_search_t *self, const sl_panel_t *panel)
{
    size_t cuts = SL_MIN(panel->count, 3 * (size_t)panel->defects.count);
    return cuts > 2 * (size_t)self->size || panel->defects.count > 3 * self->size ||
           panel->count > MAX_REFILLED_PIECES;
}

/* Narrows the panel to a run of its bands, with all the slack around them. */
static bool narrow(local_search_t *self, sl_panel_t *panel, sl_axis_t axis)
{
    sl_searcher_t *searcher = self->searcher;
    sl_band_t *bands = searcher->bands.items;
    int count = (int)sl_bands_find(searcher->problem, panel, axis, bands);
    sl_budget_spend(searcher->budget, 100 + 40 * (int64_t)panel->count + panel->defects.count);
    if (count < 2)
        return false;
    int length = 1 + sl_random_below(&searcher->random, count - 1);
    int first = sl_random_below(&searcher->random, count - length + 1);
    int last = first + length - 1;
    bands[first].low = first > 0 ? bands[first - 1].high : panel->rect.low[axis];
    bands[last].high = last < count - 1 ? bands[last + 1].low : panel->rect.high[axis];
    *panel = sl_bands_panel(panel, axis, &bands[first], &bands[last]);
    return true;
}

static bool descend(local_search_t *self, sl_panel_t *panel, sl_stage_t *stage)
{
    if (!sl_stage_is_limited(*stage)) {
        sl_axis_t axis = (sl_axis_t)sl_random_below(&self->searcher->random, 2);
        return narrow(self, panel, axis) || narrow(self, panel, sl_other(axis));
    }
    /* The last stage's strips must keep their exact width, so the descent ends before them. */
    while (!narrow(self, panel, stage->axis)) {
        if (sl_stage_is_last(*stage) || sl_stage_makes_last_strips(*stage))
            return false;
        *stage = sl_stage_next(*stage);
    }
    return true;
}

static sl_panel_t choose_panel(local_search_t *self, sl_stage_t *stage)
{
    sl_searcher_t *searcher = self->searcher;
    double odds = searcher->problem->is_quantity_bound
                      ? searcher->problem->tuning->quantity_bound_descent_odds
                      : searcher->problem->tuning->descent_odds;
    sl_panel_t panel = whole_board(self, &self->current);
    bool can_descend = SL_RESERVE(&searcher->bands, sl_bands_room(panel.count));
    while (can_descend && (is_too_large(self, &panel) || sl_random_chance(&searcher->random, odds)))
        can_descend = sl_budget_spend(searcher->budget, 0) && descend(self, &panel, stage);
    return panel;
}

static double area_of(const sl_layout_t *layout)
{
    double area = 0;
    for (size_t i = 0; i < layout->count; i++)
        area += sl_shape_area(layout->items[i].shape);
    return area;
}

static bool is_acceptable(const local_search_t *self)
{
    const sl_layout_t *current = &self->current.layout;
    if (self->trial.worth != current->worth)
        return self->trial.worth > current->worth;
    /* Under quantities, the pieces that are left over are easier to place if they are the small ones. */
    return !self->searcher->problem->is_quantity_bound ||
           area_of(&self->trial) >= area_of(current) * (1 - 1e-9);
}

/* The panel's pieces are a run of the current layout's. */
static void keep_outside(local_search_t *self, const sl_panel_t *panel)
{
    const sl_layout_t *current = &self->current.layout;
    sl_layout_clear(&self->trial);
    if (panel->count < current->count) {
        size_t before = (size_t)(panel->spots - current->items);
        sl_layout_add_all(&self->trial, current->items, before);
        sl_layout_add_all(&self->trial, panel->spots + panel->count, current->count - before - panel->count);
    }
    sl_inventory_reset(self->searcher->inventory, self->searcher->problem, &self->trial);
    sl_budget_spend(self->searcher->budget, 500 + 10 * (int64_t)current->count);
}

/* With a mate, the pass has the cuts of both layouts, and finds the best mixture of the two. */
static void step(local_search_t *self, const state_t *mate)
{
    sl_searcher_t *searcher = self->searcher;
    sl_stage_t stage = searcher->problem->rules.clear.starts[0];
    stage.axis = self->current.first_axis;
    sl_guides_t guides = {.panels = {whole_board(self, &self->current)}, .count = 1};
    if (mate)
        guides.panels[guides.count++] = whole_board(self, mate);
    else
        guides.panels[0] = choose_panel(self, &stage);
    if (!sl_budget_spend(searcher->budget, 0))
        return;
    keep_outside(self, &guides.panels[0]);
    sl_refill(searcher, &(sl_region_t){guides.panels[0].rect, stage}, &guides, self->size, &self->trial);
    if (is_acceptable(self) &&
        sl_incumbent_submit(searcher->incumbent, &self->trial, self->current.first_axis, searcher->budget))
        sl_layout_swap(&self->current.layout, &self->trial);
}

static void climb(local_search_t *self, double mating_odds)
{
    sl_searcher_t *searcher = self->searcher;
    int patience = searcher->problem->is_quantity_bound ? searcher->problem->tuning->quantity_bound_patience
                                                        : searcher->problem->tuning->patience;
    /* A layout of many passes' size takes many steps to go over, and starting it afresh is dear. */
    int parts = (int)SL_MIN(self->current.layout.count / (size_t)self->size / 4, 100);
    patience *= 1 + parts * parts;
    for (int stale = 0; stale < patience && sl_incumbent_is_open(searcher->incumbent, searcher->budget);) {
        sl_worth_t before = self->current.layout.worth;
        bool mates = parts == 0 && sl_random_chance(&searcher->random, mating_odds);
        step(self, mates ? &self->elites[sl_random_below(&searcher->random, self->elite_count)] : NULL);
        stale = self->current.layout.worth > before ? 0 : stale + 1;
    }
}

static void remember(local_search_t *self)
{
    state_t *place = &self->elites[0];
    for (state_t *elite = self->elites; elite < self->elites + self->elite_count; elite++) {
        if (elite->layout.worth == self->current.layout.worth)
            return;
        if (elite->layout.worth < place->layout.worth)
            place = elite;
    }
    if (self->elite_count < ELITES)
        place = &self->elites[self->elite_count++];
    else if (self->current.layout.worth < place->layout.worth)
        return;
    sl_layout_copy(&place->layout, &self->current.layout);
    place->first_axis = self->current.first_axis;
}

void sl_local_search(sl_searcher_t *searcher)
{
    const sl_problem_t *problem = searcher->problem;
    local_search_t self = {.searcher = searcher};
    sl_budget_enter(searcher->budget, SL_STEP_LOCAL_SEARCH);
    sl_incumbent_copy(searcher->incumbent, &self.current.layout, &self.current.first_axis);
    for (int round = 0; sl_incumbent_is_open(searcher->incumbent, searcher->budget); round++) {
        /* Small passes pay soonest, and large ones find more. */
        self.size = (int)fmin(searcher->problem->tuning->first_pass_lines + 1.5 * sqrt(round),
                              searcher->problem->tuning->last_pass_lines);
        climb(&self, 0);
        remember(&self);
        if (self.elite_count > 1) {
            climb(&self, searcher->problem->tuning->mating_odds);
            remember(&self);
        }
        sl_layout_clear(&self.current.layout);
        self.current.first_axis =
            problem->rules.clear.starts[sl_random_below(&searcher->random, problem->rules.clear.start_count)]
                .axis;
    }
    sl_layout_free(&self.current.layout);
    sl_layout_free(&self.trial);
    for (int i = 0; i < self.elite_count; i++)
        sl_layout_free(&self.elites[i].layout);
}
