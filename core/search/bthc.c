#include "core/search/bthc.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/array.h"
#include "core/cuts/finish.h"
#include "core/model/bound.h"
#include "core/model/sums.h"
#include "core/search/lid.h"

enum { MAX_DEPTH = 64, MAX_DEDUCTED_DEFECTS = 32 };

typedef struct {
    sl_region_t region;
    sl_worth_t lower; /* LI or LI_D */
    sl_worth_t upper; /* LS */
} node_t;

typedef enum { STEP_CLOSE, STEP_CLIMB, STEP_CUT } step_kind_t;

/* A complete path is its nodes' steps in preorder. */
typedef struct {
    step_kind_t kind;
    sl_axis_t axis;
    sl_length_t at;
} step_t;

typedef struct {
    const sl_problem_t *problem;
    const sl_bthc_options_t *options;
    sl_budget_t *budget;
    sl_sums_t sums[2];
    sl_defects_t defects;
    int *inventory;
    struct {
        step_t *items;
        size_t count;
        size_t capacity;
    } path;
    sl_regions_t open; /* leaves that are still to be climbed from */
    sl_layout_t layout;
    bool stopped;
} bthc_t;

/* Defects may overlap, and the same area must not be deducted twice. */
static double clear_area(const sl_rect_t *rect, sl_defects_t defects)
{
    double area = sl_rect_area(rect);
    for (int i = 0; i < SL_MIN(defects.count, MAX_DEDUCTED_DEFECTS); i++) {
        sl_rect_t part = defects.items[i].rect;
        for (int axis = 0; axis < 2; axis++) {
            part.low[axis] = SL_MAX(part.low[axis], rect->low[axis]);
            part.high[axis] = SL_MAX(SL_MIN(part.high[axis], rect->high[axis]), part.low[axis]);
        }
        if (defects.items[i].class_bit == 0 && sl_defects_permit((sl_defects_t){defects.items, i}, &part, 0))
            area -= sl_rect_area(&part);
    }
    return area;
}

static sl_worth_t upper_bound(bthc_t *self, const sl_rect_t *rect, sl_defects_t defects)
{
    double density = 0;
    for (int i = 0; i < self->problem->shape_count; i++) {
        const sl_shape_t *shape = &self->problem->shapes[i];
        if (sl_shape_fits(shape, rect) && self->inventory[shape->piece] > 0)
            density = fmax(density, (double)shape->worth / sl_shape_area(shape));
    }
    self->stopped |= !sl_budget_spend(self->budget, 20 + 2 * (self->problem->shape_count + defects.count));
    return sl_bound_from(density * clear_area(rect, defects));
}

static sl_worth_t lower_bound(bthc_t *self, const sl_region_t *region, sl_defects_t defects)
{
    int64_t work = 0;
    sl_worth_t worth = sl_lid_estimate(self->problem, region, sl_defects_within(defects, &region->rect),
                                       self->inventory, &work);
    self->stopped |= !sl_budget_spend(self->budget, work);
    return worth;
}

/* Works out the successors' bounds. Returns false if the bounds or the heuristics discard the cut. */
static bool is_promising(bthc_t *self, const node_t *node, sl_worth_t value, const step_t *cut,
                         sl_defects_t defects, node_t successors[2])
{
    sl_region_t halves[2];
    sl_region_cut(&node->region, cut->axis, cut->at, halves);
    for (int i = 0; i < 2; i++) {
        successors[i].region = halves[i];
        successors[i].upper = upper_bound(self, &halves[i].rect, sl_defects_within(defects, &halves[i].rect));
    }
    double upper = (double)successors[0].upper + (double)successors[1].upper;
    if ((1 + self->options->lambda1) * (double)value >= upper)
        return false; /* H1, which with lambda1 = 0 is the plain bound */
    for (int i = 0; i < 2; i++)
        successors[i].lower = lower_bound(self, &halves[i], defects);
    double lower = (double)successors[0].lower + (double)successors[1].lower;
    return node->lower == 0 || self->options->lambda2 * (double)node->lower < lower; /* H2 */
}

static sl_worth_t backtrack(bthc_t *self, const node_t *node, sl_defects_t defects, int depth);

/* The node's best path so far starts at best, and ends the path. A better one takes its place. */
static sl_worth_t try_cut(bthc_t *self, const node_t *node, sl_worth_t value, const step_t *cut,
                          sl_defects_t defects, int depth, size_t best)
{
    node_t successors[2];
    size_t trial = self->path.count;
    if (!is_promising(self, node, value, cut, defects, successors) || !SL_APPEND(&self->path, *cut))
        return value;
    sl_worth_t first = backtrack(self, &successors[0], defects, depth - 1);
    sl_worth_t second = first >= 0 && successors[1].upper > value - first
                            ? backtrack(self, &successors[1], defects, depth - 1)
                            : -1;
    if (second < 0 || second <= value - first) {
        self->path.count = trial;
        return value;
    }
    size_t length = self->path.count - trial;
    memmove(&self->path.items[best], &self->path.items[trial], length * sizeof *cut);
    self->path.count = best + length;
    return SL_MIN(first, INT64_MAX - second) + second;
}

/* Appends the node's best path to this depth, and returns its value, or -1 if memory is short. */
static sl_worth_t backtrack(bthc_t *self, const node_t *node, sl_defects_t defects, int depth)
{
    const sl_region_t *region = &node->region;
    size_t best = self->path.count;
    sl_worth_t value = node->lower;
    bool may_improve = value < node->upper;
    if (!SL_APPEND(&self->path, (step_t){.kind = may_improve && depth == 0 ? STEP_CLIMB : STEP_CLOSE}))
        return -1;
    defects = sl_defects_within(defects, &region->rect);
    for (sl_axis_t axis = SL_X; axis <= SL_Y && depth > 0; axis++) {
        if (!sl_stage_may_cut(region->stage, axis))
            continue;
        /* Without defects, the cuts past the middle mirror those before it. */
        sl_length_t size = sl_rect_size(&region->rect, axis);
        sl_length_t last = defects.count == 0 && !sl_stage_is_limited(region->stage) ? size / 2 : size - 1;
        for (const sl_length_t *sum = &self->sums[axis].at[1];
             *sum <= last && value < node->upper && !self->stopped; sum++) {
            step_t cut = {STEP_CUT, axis, region->rect.low[axis] + *sum};
            if (sl_defects_bar_cut(self->problem, defects, axis, cut.at))
                self->stopped |= !sl_budget_spend(self->budget, defects.count);
            else
                value = try_cut(self, node, value, &cut, defects, depth, best);
        }
    }
    return value;
}

static void close_leaf(bthc_t *self, const sl_region_t *region)
{
    sl_lid_lay(self->problem, region, sl_defects_within(self->defects, &region->rect), self->inventory,
               &self->layout);
}

static const step_t *follow(bthc_t *self, const sl_region_t *region, const step_t *step)
{
    if (step->kind == STEP_CUT) {
        sl_region_t halves[2];
        sl_region_cut(region, step->axis, step->at, halves);
        return follow(self, &halves[1], follow(self, &halves[0], step + 1));
    }
    if (step->kind == STEP_CLOSE || !SL_APPEND(&self->open, *region))
        close_leaf(self, region);
    return step + 1;
}

static void climb(bthc_t *self, sl_stage_t start)
{
    sl_layout_clear(&self->layout);
    sl_inventory_reset(self->inventory, self->problem, &self->layout);
    self->stopped = !SL_APPEND(&self->open, ((sl_region_t){self->problem->board, start}));
    while (self->open.count > 0) {
        node_t root = {.region = self->open.items[--self->open.count]};
        self->path.count = 0;
        if (!self->stopped) {
            sl_defects_t defects = sl_defects_within(self->defects, &root.region.rect);
            root.upper = upper_bound(self, &root.region.rect, defects);
            root.lower = lower_bound(self, &root.region, defects);
        }
        if (!self->stopped &&
            backtrack(self, &root, self->defects, SL_MIN(self->options->depth, MAX_DEPTH)) >= 0)
            follow(self, &root.region, self->path.items);
        else
            close_leaf(self, &root.region);
    }
}

static bool list_sums(bthc_t *self, sl_axis_t axis)
{
    const sl_problem_t *problem = self->problem;
    sl_length_t *sizes = sl_array_new((size_t)problem->shape_count, sizeof *sizes);
    if (!sizes)
        return false;
    for (int i = 0; i < problem->shape_count; i++)
        sizes[i] = problem->shapes[i].size[axis];
    int count = sl_lengths_sort(sizes, problem->shape_count);
    int result =
        sl_sums_init(&self->sums[axis], sizes, count, problem->board.high[axis], SL_MAX_SUMS, self->budget);
    free(sizes);
    return result == 0;
}

void sl_bthc_search(const sl_problem_t *problem, const sl_bthc_options_t *options, sl_incumbent_t *incumbent,
                    sl_budget_t *budget)
{
    bthc_t self = {problem, options, budget, .defects = sl_defects_copy(problem),
                   .inventory = sl_inventory_new(problem)};
    sl_budget_enter(budget, SL_STEP_BTHC);
    bool ready = self.defects.items && self.inventory && list_sums(&self, SL_X) && list_sums(&self, SL_Y);
    for (int i = 0; ready && i < problem->rules.clear.start_count && sl_incumbent_is_open(incumbent, budget);
         i++) {
        /* The leaves that are open when time runs out must still be closed. */
        sl_cap_t outer = sl_budget_narrow(budget, 0.95 / (problem->rules.clear.start_count - i));
        climb(&self, problem->rules.clear.starts[i]);
        sl_budget_widen(budget, outer);
        if (!sl_rules_are_strict(&problem->rules) || sl_can_finish(problem, &self.layout))
            sl_incumbent_offer(incumbent, &self.layout, problem->rules.clear.starts[i].axis, budget);
    }
    sl_sums_free(&self.sums[SL_X]);
    sl_sums_free(&self.sums[SL_Y]);
    sl_layout_free(&self.layout);
    free(self.defects.items);
    free(self.inventory);
    free(self.path.items);
    free(self.open.items);
}
