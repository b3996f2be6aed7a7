#include "core/search/strips/ripper.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/array.h"
#include "core/search/strips/chopper.h"

#define MAX_BYTES (32.0 * (1 << 20))

/* The best strips up to a line, with so many cuts. */
typedef struct {
    double value;
    int from; /* the line at which the last strip, or the waste after it, begins */
} way_t;

typedef struct {
    int cell; /* its place in steps, rounded up */
    sl_length_t at;
} line_t;

struct sl_ripper {
    const sl_problem_t *problem;
    sl_axis_t axis;
    sl_length_t step, end;
    int cells;
    sl_strip_limits_t limits;
    int layers; /* one for each number of cuts, if that is limited */
    sl_chopper_t chopper;
    double *prices;

    int *events; /* at each cell, the defects that begin below it, and then those that end by it */
    int *widths; /* in steps, that some piece suits */
    int width_count;
    int *rank_of;  /* each width in that list, plus 1, or 0 */
    double *known; /* for each width and set of defects, the best row's value, or 0 until it is needed */
    bool *is_barred;

    line_t *lines; /* where a cut may lie, with the board's two edges */
    int line_count;
    way_t *ends, *starts; /* by layer and line: with a strip just before the line, and with any waste */
    sl_length_t feed;
};

static bool is_useful_width(const sl_problem_t *problem, sl_axis_t axis, sl_length_t width)
{
    sl_strip_limits_t limits = sl_rules_strip_limits(&problem->rules, 1, axis);
    for (int i = 0; limits.least <= width && width <= limits.most && i < problem->shape_count; i++)
        if (sl_shape_suits_strip(&problem->shapes[i], axis, width))
            return true;
    return false;
}

static int layers_for(const sl_problem_t *problem, sl_axis_t axis, int64_t cells)
{
    int cuts = sl_rules_strip_limits(&problem->rules, 1, axis).cuts;
    return cuts < SL_MIN(cells, INT32_MAX) ? cuts + 1 : 1;
}

int64_t sl_ripper_cost(const sl_problem_t *problem, sl_axis_t axis, const sl_length_t steps[2])
{
    sl_axis_t along = sl_other(axis);
    double cells = (double)problem->board.high[axis] / (double)steps[axis] + 2;
    double places = (double)problem->board.high[along] / (double)steps[along] + 2;
    double pairs = 0, queues = 0; /* of a width and a shape that suits it */
    for (const sl_shape_t *shape = problem->shapes; shape < problem->shapes + problem->shape_count; shape++) {
        if (shape->growth != 1)
            continue;
        pairs += shape->slack_axis == axis ? 1 + (double)shape->slack / (double)steps[axis] : 1;
        queues += shape->slack_axis == along && shape->slack > 0;
    }
    double sets = fmin(2.0 * problem->defect_count + 1, cells), widths = fmin(pairs, cells);
    double ways = cells * layers_for(problem, axis, (int64_t)cells);
    double bytes =
        32 * (cells + ways) + (17 + 4 * queues) * places + 8 * widths * (2.0 * problem->defect_count + 1);
    int pockets = problem->job->saw.pocket_count;
    double feeds = 0;
    for (int i = 0; i < pockets; i++)
        feeds += (double)(problem->job->saw.arbor[i] + problem->rules.kerf[axis]) / (double)steps[axis];
    double near = (double)problem->rules.gaps[SL_BEFORE_STRIP][along].most_shaved / (double)steps[along];
    double work = (pairs + 3 * queues + widths * (1 + near)) * sets * places / 2 +
                  cells * (problem->shape_count + problem->defect_count) +
                  (pockets > 0 ? (feeds + cells) * 20 * pockets * ways / cells : 3 * ways * widths);
    return bytes > MAX_BYTES || work > 1e15 ? SL_NEVER : (int64_t)work;
}

static void survey(sl_ripper_t *self)
{
    const sl_problem_t *problem = self->problem;
    for (int cell = 0; cell <= self->cells; cell++) {
        sl_length_t at = cell * self->step;
        for (int i = 0; i < problem->defect_count; i++) {
            const sl_rect_t *defect = &problem->defects[i].rect;
            self->events[2 * (ptrdiff_t)cell] += defect->low[self->axis] < at;
            self->events[2 * cell + 1] += defect->high[self->axis] <= at;
            self->is_barred[cell] |=
                at > 0 && at < self->end && sl_rules_bar_cut(&problem->rules, defect, self->axis, at);
        }
        if (at <= self->end && is_useful_width(problem, self->axis, at)) {
            self->widths[self->width_count++] = cell;
            self->rank_of[cell] = self->width_count;
        }
    }
}

static size_t known_count(const sl_ripper_t *self)
{
    return (size_t)self->width_count * (2 * (size_t)self->problem->defect_count + 1);
}

sl_ripper_t *sl_ripper_new(const sl_problem_t *problem, sl_axis_t axis, const sl_length_t steps[2],
                           double *prices)
{
    sl_ripper_t *self = calloc(1, sizeof *self);
    if (!self)
        return NULL;
    sl_length_t step = steps[axis], end = problem->board.high[axis];
    int cells = (int)((end + step - 1) / step);
    size_t count = (size_t)cells + 1, layers = (size_t)layers_for(problem, axis, cells);
    *self = (sl_ripper_t){problem,
                          axis,
                          step,
                          end,
                          cells,
                          sl_rules_strip_limits(&problem->rules, 1, axis),
                          (int)layers,
                          .prices = prices,
                          .events = sl_array_new(2 * count, sizeof(int)),
                          .widths = sl_array_new(count, sizeof(int)),
                          .rank_of = sl_array_new(count, sizeof(int)),
                          .is_barred = sl_array_new(count, sizeof(bool)),
                          .lines = sl_array_new(count, sizeof(line_t)),
                          .ends = sl_array_new(layers * count, sizeof(way_t)),
                          .starts = sl_array_new(layers * count, sizeof(way_t))};
    if (sl_chopper_init(&self->chopper, problem, sl_other(axis), steps[sl_other(axis)], prices) &&
        self->events && self->widths && self->rank_of && self->is_barred && self->lines && self->ends &&
        self->starts) {
        survey(self);
        self->known = sl_array_new(known_count(self), sizeof *self->known);
    }
    if (!self->known)
        sl_ripper_destroy(&self);
    return self;
}

void sl_ripper_destroy(sl_ripper_t **self)
{
    sl_ripper_t *ripper = *self;
    if (!ripper)
        return;
    sl_chopper_free(&ripper->chopper);
    free(ripper->events);
    free(ripper->widths);
    free(ripper->rank_of);
    free(ripper->known);
    free(ripper->is_barred);
    free(ripper->lines);
    free(ripper->ends);
    free(ripper->starts);
    free(ripper);
    *self = NULL;
}

static sl_rect_t strip_between(const sl_ripper_t *self, int low, int high)
{
    return sl_rect_slice(&self->problem->board, self->axis, self->lines[low].at, self->lines[high].at);
}

/* Strips of one width have the same defects until one more begins or ends, so those counts name the set. */
static double strip_value(sl_ripper_t *self, int low, int high)
{
    line_t from = self->lines[low], to = self->lines[high];
    int rank = self->rank_of[to.cell - from.cell];
    if (rank == 0 || to.at != to.cell * self->step)
        return -INFINITY;
    int set = self->events[2 * (ptrdiff_t)to.cell] + self->events[2 * from.cell + 1];
    double *known = &self->known[(ptrdiff_t)set * self->width_count + rank - 1];
    if (*known == 0) {
        sl_rect_t strip = strip_between(self, low, high);
        double value = sl_chopper_value(&self->chopper, &strip);
        *known = value > 0 ? value : -INFINITY;
    }
    return *known;
}

static way_t *way_in(const sl_ripper_t *self, way_t *ways, int layer, int line)
{
    return &ways[(ptrdiff_t)line * self->layers + layer];
}

/* The layer that a way came from, if it has a cut on the line; or -1. */
static int layer_before(const sl_ripper_t *self, int layer, int line)
{
    bool counts = self->limits.cuts < self->cells && line < self->line_count - 1;
    return layer - counts;
}

static void raise_ways(sl_ripper_t *self, way_t *ways, int line, way_t *sources, int from, double gain)
{
    for (int layer = 0; layer < self->layers; layer++) {
        int before = layer_before(self, layer, line);
        way_t *way = way_in(self, ways, layer, line);
        if (before >= 0 && way_in(self, sources, before, from)->value + gain > way->value)
            *way = (way_t){way_in(self, sources, before, from)->value + gain, from};
    }
    self->chopper.work += 3 * (int64_t)self->layers;
}

static bool spend(sl_ripper_t *self, sl_budget_t *budget)
{
    int64_t work = self->chopper.work;
    self->chopper.work = 0;
    return sl_budget_spend(budget, work);
}

/* With an arbor the lines are its blades, and a strip is one pocket. */
static void end_strips_at(sl_ripper_t *self, int line, sl_budget_t *budget)
{
    bool has_arbor = sl_rules_have_arbor(&self->problem->rules);
    for (int i = 0; i < (has_arbor ? 1 : self->width_count) && spend(self, budget); i++) {
        int from = line - (has_arbor ? 1 : self->widths[i]);
        if (from >= 0 && !self->is_barred[self->lines[from].cell])
            raise_ways(self, self->ends, line, self->starts, from, strip_value(self, from, line));
    }
}

/* Waste before a line is either narrow enough for the blade, or at least as wide as from the line `far`. */
static void start_strips_at(sl_ripper_t *self, int line, int *far, int *best_far)
{
    sl_gap_t gap = line < self->line_count - 1 ? SL_BEFORE_STRIP : SL_AT_END;
    sl_gap_limits_t limits = self->problem->rules.gaps[gap][self->axis];
    sl_length_t at = self->lines[line].at;
    for (; *far < line && at - self->lines[*far].at >= limits.least; ++*far)
        for (int layer = 0; layer < self->layers; layer++)
            if (way_in(self, self->ends, layer, *far)->value >
                way_in(self, self->ends, layer, best_far[layer])->value)
                best_far[layer] = *far;
    for (int layer = 0; layer < self->layers; layer++) {
        way_t *way = way_in(self, self->starts, layer, line);
        *way = (way_t){way_in(self, self->ends, layer, line)->value, line};
        int before = layer_before(self, layer, line);
        if (*far > 0 && before >= 0 &&
            way_in(self, self->ends, before, best_far[before])->value >= way->value)
            *way = (way_t){way_in(self, self->ends, before, best_far[before])->value, best_far[before]};
    }
    for (int near = line - 1; near >= *far && at - self->lines[near].at <= limits.most_shaved; near--)
        raise_ways(self, self->starts, line, self->ends, near, 0);
}

static int best_layer(const sl_ripper_t *self)
{
    int best = 0, last = self->line_count - 1;
    for (int layer = 1; layer < self->layers; layer++)
        if (way_in(self, self->starts, layer, last)->value > way_in(self, self->starts, best, last)->value)
            best = layer;
    return best;
}

/* Strips may lie only from the line `first` to the line `last`. */
static double choose_strips(sl_ripper_t *self, int first, int last, int *best_far, sl_budget_t *budget)
{
    for (ptrdiff_t i = 0; i < (ptrdiff_t)self->layers * self->line_count; i++)
        self->ends[i] = self->starts[i] = (way_t){i == 0 ? 0 : -INFINITY, 0};
    memset(best_far, 0, (size_t)self->layers * sizeof *best_far);
    for (int line = 1, far = 0; line < self->line_count && spend(self, budget); line++) {
        if (self->is_barred[self->lines[line].cell])
            continue;
        if (line > first && line <= last)
            end_strips_at(self, line, budget);
        start_strips_at(self, line, &far, best_far);
    }
    return fmax(way_in(self, self->starts, best_layer(self), self->line_count - 1)->value, 0);
}

static void add_line(sl_ripper_t *self, int cell)
{
    self->lines[self->line_count++] = (line_t){cell, SL_MIN(cell * self->step, self->end)};
}

static double feed_at(sl_ripper_t *self, sl_length_t feed, int *best_far, sl_budget_t *budget)
{
    sl_length_t blades[SL_MAX_POCKETS + 1];
    int count = sl_rules_blades(&self->problem->rules, blades);
    self->feed = feed;
    self->line_count = 0;
    add_line(self, 0);
    for (int i = 0; i < count; i++)
        if (feed + blades[i] > 0 && feed + blades[i] < self->end)
            add_line(self, (int)((feed + blades[i]) / self->step));
    add_line(self, self->cells);
    self->chopper.work += 20 * (int64_t)count;
    return choose_strips(self, feed > 0, self->line_count - 1 - (feed + blades[count - 1] < self->end),
                         best_far, budget);
}

static double choose_feed(sl_ripper_t *self, int *best_far, sl_budget_t *budget)
{
    sl_length_t blades[SL_MAX_POCKETS + 1], best = 0;
    int count = sl_rules_blades(&self->problem->rules, blades);
    double most = -1;
    for (sl_length_t feed = (self->cells - 1) * self->step;
         feed > -blades[count - 1] && sl_budget_spend(budget, 0); feed -= self->step) {
        double value = feed_at(self, feed, best_far, budget);
        best = value > most ? feed : best;
        most = fmax(most, value);
    }
    return feed_at(self, best, best_far, budget);
}

double sl_ripper_run(sl_ripper_t *self, sl_budget_t *budget)
{
    int *best_far = sl_array_new((size_t)self->layers, sizeof *best_far);
    if (!best_far)
        return -1;
    memset(self->known, 0, known_count(self) * sizeof *self->known);
    double value;
    if (sl_rules_have_arbor(&self->problem->rules)) {
        value = choose_feed(self, best_far, budget);
    } else {
        for (self->line_count = 0; self->line_count <= self->cells;)
            add_line(self, self->line_count);
        value = choose_strips(self, 0, self->cells, best_far, budget);
    }
    free(best_far);
    return sl_budget_look(budget) ? value : -1;
}

bool sl_ripper_lay(sl_ripper_t *self, int *inventory, sl_budget_t *budget, sl_layout_t *layout)
{
    bool is_as_planned = true;
    int line = self->line_count - 1, layer = best_layer(self);
    layout->feed = self->feed;
    while (way_in(self, self->starts, layer, line)->value > 0) {
        int high = way_in(self, self->starts, layer, line)->from;
        layer = high < line ? layer_before(self, layer, line) : layer;
        line = way_in(self, self->ends, layer, high)->from;
        layer = layer_before(self, layer, high);
        sl_rect_t strip = strip_between(self, line, high);
        if (sl_rules_are_strict(&self->problem->rules))
            sl_layout_add_cuts(layout, &self->problem->board, &strip, self->axis);
        is_as_planned &= sl_chopper_lay(&self->chopper, &strip, self->prices, inventory, layout);
    }
    spend(self, budget);
    return is_as_planned;
}
