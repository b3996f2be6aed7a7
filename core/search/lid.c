#include "core/search/lid.h"

#include "core/model/grid.h"

enum {
    MAX_EDGES = 24,
    MAX_PARTS = 64,
    MAX_WORK = 250000,
    WORK_PER_SHAPE = 3,
    MAX_PAIRS = 20000, /* of a shape and a defect, past which strips are judged by a sample of the shapes */
    SAMPLE = 64,
    CROWD = 48,         /* a region with more defects is halved, */
    PIECES_A_BLOCK = 6, /* if it is this many average pieces long */
};

/* Every part of an estimate counts on the whole inventory, so that their sum could overflow. */
#define MAX_STRIP_WORTH (INT64_MAX / (2 * MAX_EDGES))

typedef struct {
    const sl_problem_t *problem;
    sl_defects_t defects; /* sorted along the strips */
    const int *inventory;
    int64_t max_work;
    int64_t work;
} lid_t;

/* Strips side by side. Strip i runs from edges[starts[i]] to edges[i], and the last one ends the region. */
typedef struct {
    sl_stage_t stage;
    sl_length_t edges[MAX_EDGES];
    int starts[MAX_EDGES];
    sl_classes_t grades[MAX_EDGES];
    int count;
    sl_worth_t worth;
} strips_t;

/* A place among the parts of a strip that no defect spoils. */
typedef struct {
    const sl_region_t *strip;
    sl_classes_t grade;
    int next_defect;
    sl_length_t from;
} cursor_t;

static cursor_t start_cursor(const sl_region_t *strip, sl_classes_t grade)
{
    return (cursor_t){strip, grade, 0, strip->rect.low[sl_other(strip->stage.axis)]};
}

static bool next_part(lid_t *self, cursor_t *cursor, sl_region_t *part)
{
    const sl_rect_t *strip = &cursor->strip->rect;
    sl_axis_t along = sl_other(cursor->strip->stage.axis);
    while (cursor->from < strip->high[along]) {
        sl_length_t low = cursor->from;
        sl_length_t high = strip->high[along];
        if (cursor->next_defect < self->defects.count) {
            const sl_folded_defect_t *defect = &self->defects.items[cursor->next_defect++];
            if (!sl_defect_spoils(defect, cursor->grade) || !sl_rects_overlap(&defect->rect, strip))
                continue;
            high = sl_cut_below(self->problem, defect, along);
            cursor->from = SL_MAX(low, sl_cut_above(self->problem, defect, along));
        } else {
            cursor->from = high;
        }
        if (low < high) {
            /* A defect narrower than the blade ends below its start: parts must not share that stretch. */
            cursor->from = SL_MAX(cursor->from, high);
            *part =
                (sl_region_t){sl_rect_slice(strip, along, low, high), sl_stage_next(cursor->strip->stage)};
            return true;
        }
    }
    return false;
}

/* Fills wood of one grade with a grid, and with further grids where a quantity runs out. */
static void lay_grids(const sl_problem_t *problem, const sl_region_t *region, sl_classes_t grade,
                      int *inventory, sl_layout_t *layout)
{
    const sl_shape_t *shape;
    sl_region_t rest[2];
    if (sl_grid_best(problem, region, grade, inventory, &shape) == 0)
        return;
    for (int i = sl_grid_lay(layout, shape, region, inventory, rest); i-- > 0;)
        lay_grids(problem, &rest[i], grade, inventory, layout);
}

static sl_worth_t grid_worth(lid_t *self, const sl_region_t *region, sl_classes_t grade)
{
    const sl_shape_t *shape;
    self->work += (int64_t)self->problem->shape_count * WORK_PER_SHAPE;
    return sl_grid_best(self->problem, region, grade, self->inventory, &shape);
}

/* With two stages the rows of a grid run the whole strip, so that all its parts must take the same shape. */
static sl_worth_t rows_worth(lid_t *self, const sl_region_t *strip, sl_classes_t grade,
                             const sl_shape_t **best)
{
    sl_region_t parts[MAX_PARTS];
    int part_count = 0;
    for (cursor_t cursor = start_cursor(strip, grade);
         part_count < MAX_PARTS && next_part(self, &cursor, &parts[part_count]);)
        parts[part_count++].stage = strip->stage;
    sl_worth_t most = 0;
    *best = NULL;
    for (int i = 0; i < self->problem->shape_count; i++) {
        const sl_shape_t *shape = &self->problem->shapes[i];
        if (!sl_shape_accepts(shape, grade) || !sl_shape_fits(shape, &strip->rect))
            continue;
        int64_t count = 0;
        for (int p = 0; p < part_count; p++) {
            count += sl_grid_count(shape, &parts[p]);
            count = SL_MIN(count, self->inventory[shape->piece]);
        }
        self->work += (int64_t)(part_count + 1) * WORK_PER_SHAPE;
        if (count * shape->worth > most) {
            most = count * shape->worth;
            *best = shape;
        }
    }
    return most;
}

static sl_worth_t strip_worth(lid_t *self, const sl_region_t *strip, sl_classes_t grade)
{
    self->work += 2 * (int64_t)self->defects.count;
    if (sl_defects_permit(self->defects, &strip->rect, grade))
        return grid_worth(self, strip, grade);
    if (!sl_rules_may_part_strip(&self->problem->rules, strip->stage))
        return 0;
    const sl_shape_t *shape;
    if (sl_stage_makes_last_strips(strip->stage))
        return rows_worth(self, strip, grade, &shape);
    sl_worth_t worth = 0;
    sl_region_t part;
    for (cursor_t cursor = start_cursor(strip, grade); next_part(self, &cursor, &part);) {
        worth += grid_worth(self, &part, grade);
        worth = SL_MIN(worth, MAX_STRIP_WORTH);
    }
    return worth;
}

static void lay_strip(lid_t *self, const sl_region_t *strip, sl_classes_t grade, int *inventory,
                      sl_layout_t *layout)
{
    if (sl_defects_permit(self->defects, &strip->rect, grade)) {
        lay_grids(self->problem, strip, grade, inventory, layout);
        return;
    }
    const sl_shape_t *rows = NULL;
    if (!sl_rules_may_part_strip(&self->problem->rules, strip->stage) ||
        (sl_stage_makes_last_strips(strip->stage) && rows_worth(self, strip, grade, &rows) == 0))
        return;
    sl_region_t part;
    sl_region_t rest[2];
    for (cursor_t cursor = start_cursor(strip, grade); next_part(self, &cursor, &part);) {
        if (rows)
            sl_grid_lay(layout, rows, &(sl_region_t){part.rect, strip->stage}, inventory, rest);
        else
            lay_grids(self->problem, &part, grade, inventory, layout);
    }
}

static int usable_grades(const sl_problem_t *problem)
{
    /* A grid's own cuts would run through the defects that a lower grade admits. */
    return sl_rules_may_cut_defects(&problem->rules) ? problem->grade_count : 1;
}

static int affordable_edges(const lid_t *self)
{
    int64_t parts = SL_MIN(self->defects.count / 4 + 2, MAX_PARTS);
    int64_t per_strip =
        (self->defects.count + parts * self->problem->shape_count) * usable_grades(self->problem);
    int edges = MAX_EDGES;
    while (edges > 4 && edges * edges * per_strip > self->max_work)
        edges--;
    return edges;
}

/* Keeps at most one defect edge in each of a few equal zones, or every one if they are few. */
static void choose_edges(const lid_t *self, const sl_rect_t *rect, strips_t *strips)
{
    sl_axis_t axis = strips->stage.axis;
    int zones = affordable_edges(self) - 2;
    bool crowded = 2 * self->defects.count > zones;
    bool taken[MAX_EDGES] = {false};
    strips->edges[0] = rect->low[axis];
    strips->edges[1] = rect->high[axis];
    strips->count = 2;
    for (int i = 0; i < 2 * self->defects.count; i++) {
        sl_length_t at = sl_cut_beside(self->problem, &self->defects.items[i / 2], axis, i % 2);
        if (at <= rect->low[axis] || at >= rect->high[axis])
            continue;
        int64_t zone = crowded ? (at - rect->low[axis]) * zones / sl_rect_size(rect, axis) : i;
        if (taken[zone])
            continue;
        taken[zone] = true;
        if (sl_defects_bar_cut(self->problem, self->defects, axis, at))
            continue;
        int place = strips->count++;
        for (; strips->edges[place - 1] > at; place--)
            strips->edges[place] = strips->edges[place - 1];
        strips->edges[place] = at;
    }
}

static sl_region_t strip_between(const strips_t *strips, const sl_rect_t *rect, int start, int end)
{
    sl_rect_t slice = sl_rect_slice(rect, strips->stage.axis, strips->edges[start], strips->edges[end]);
    return (sl_region_t){slice, strips->stage};
}

/* The paper's case, one defect and no kerf, gives its three strips. Otherwise a strip may span edges, since
 * several defects would leave only slivers. */
static strips_t best_strips(lid_t *self, const sl_rect_t *rect, sl_stage_t stage)
{
    strips_t strips = {.stage = stage};
    sl_defects_sort(self->defects, sl_other(stage.axis));
    choose_edges(self, rect, &strips);
    bool spans = self->defects.count > 1 || self->problem->grade_count > 1 ||
                 self->problem->rules.kerf[SL_X] + self->problem->rules.kerf[SL_Y] > 0;
    sl_worth_t up_to[MAX_EDGES] = {0};
    for (int end = 1; end < strips.count; end++) {
        up_to[end] = -1;
        for (int start = spans ? 0 : end - 1; start < end; start++) {
            sl_region_t strip = strip_between(&strips, rect, start, end);
            for (int g = 0; g < usable_grades(self->problem); g++) {
                sl_worth_t worth = strip_worth(self, &strip, self->problem->grades[g]);
                worth = up_to[start] + SL_MIN(worth, MAX_STRIP_WORTH);
                if (worth > up_to[end]) {
                    up_to[end] = worth;
                    strips.starts[end] = start;
                    strips.grades[end] = self->problem->grades[g];
                }
            }
        }
    }
    strips.worth = up_to[strips.count - 1];
    return strips;
}

static strips_t best_pattern(lid_t *self, const sl_region_t *region)
{
    strips_t first = best_strips(self, &region->rect, region->stage);
    if (sl_stage_is_last(region->stage) || self->defects.count == 0)
        return first;
    strips_t second = best_strips(self, &region->rect, sl_stage_next(region->stage));
    return second.worth > first.worth ? second : first;
}

/* A few strips cannot do justice to a large region that is crowded with defects. */
static bool halve_crowd(const sl_problem_t *problem, const sl_region_t *region, sl_defects_t defects,
                        sl_region_t halves[2])
{
    if (defects.count <= CROWD)
        return false;
    double pieces[2];
    for (sl_axis_t axis = SL_X; axis <= SL_Y; axis++) {
        double total = 1;
        for (int i = 0; i < problem->shape_count; i++)
            total += (double)problem->shapes[i].size[axis];
        pieces[axis] = (double)sl_rect_size(&region->rect, axis) * problem->shape_count / total;
    }
    sl_axis_t axis = pieces[SL_X] > pieces[SL_Y] ? SL_X : SL_Y;
    axis = !sl_stage_is_limited(region->stage) ? axis : region->stage.axis;
    sl_length_t at =
        sl_defects_dodge(problem, defects, axis, (region->rect.low[axis] + region->rect.high[axis]) / 2, 1);
    sl_region_cut(region, axis, at, halves);
    return pieces[axis] >= PIECES_A_BLOCK &&
           sl_rect_size(&halves[1].rect, axis) > sl_rect_size(&region->rect, axis) / 4;
}

/* Lays the plan, unless layout is NULL, and returns its estimate. Strips are chosen for the shapes of the
 * sample, and filled from all. */
static sl_worth_t plan(lid_t *self, const sl_problem_t *sample, const sl_region_t *region, int *inventory,
                       sl_layout_t *layout)
{
    sl_region_t halves[2];
    if (self->max_work > MAX_WORK / 16 && halve_crowd(sample, region, self->defects, halves)) {
        sl_worth_t worth = 0;
        for (int i = 0; i < 2; i++) {
            lid_t half = {self->problem, sl_defects_within(self->defects, &halves[i].rect), self->inventory,
                          self->max_work * 2 / 3, 0};
            worth += plan(&half, sample, &halves[i], inventory, layout);
            self->work += half.work;
        }
        return SL_MIN(worth, INT64_MAX / 2);
    }
    lid_t judge = {sample, self->defects, self->inventory, self->max_work, 0};
    strips_t strips = best_pattern(&judge, region);
    self->work += judge.work;
    if (layout)
        sl_defects_sort(self->defects, sl_other(strips.stage.axis));
    for (int end = strips.count - 1; layout && end > 0; end = strips.starts[end]) {
        sl_region_t strip = strip_between(&strips, &region->rect, strips.starts[end], end);
        lay_strip(self, &strip, strips.grades[end], inventory, layout);
    }
    return strips.worth;
}

/* Takes evenly from the shapes that fit the region. */
static int sample_shapes(const sl_problem_t *problem, const sl_rect_t *rect, sl_shape_t sample[SAMPLE])
{
    int fitting = 0;
    for (int i = 0; i < problem->shape_count; i++)
        fitting += sl_shape_fits(&problem->shapes[i], rect);
    int count = 0;
    for (int i = 0, seen = 0; i < problem->shape_count; i++)
        if (sl_shape_fits(&problem->shapes[i], rect) && seen++ * SAMPLE >= count * fitting)
            sample[count++] = problem->shapes[i];
    return count;
}

static sl_worth_t run(lid_t *self, const sl_region_t *region, int *inventory, sl_layout_t *layout)
{
    sl_shape_t shapes[SAMPLE];
    sl_problem_t sample = *self->problem;
    if (sample.shape_count * self->defects.count > MAX_PAIRS) {
        sample.shape_count = sample_shapes(self->problem, &region->rect, shapes);
        sample.shapes = shapes;
    }
    return plan(self, &sample, region, inventory, layout);
}

sl_worth_t sl_lid_estimate(const sl_problem_t *problem, const sl_region_t *region, sl_defects_t defects,
                           const int *inventory, int64_t *work)
{
    lid_t self = {problem, defects, inventory, MAX_WORK, 0};
    sl_worth_t worth = defects.count == 0 ? grid_worth(&self, region, 0) : run(&self, region, NULL, NULL);
    *work += self.work;
    return worth;
}

void sl_lid_lay(const sl_problem_t *problem, const sl_region_t *region, sl_defects_t defects, int *inventory,
                sl_layout_t *layout)
{
    run(&(lid_t){problem, defects, inventory, MAX_WORK, 0}, region, inventory, layout);
}
