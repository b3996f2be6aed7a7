#include "core/search/local/sample.h"

#include <math.h>

#include "core/search/local/guide_cuts.h"

enum { MAX_LEAN = 4, MAX_EDGES_FOR_TWO_STAGES = 48 };

typedef struct {
    sl_searcher_t *searcher;
    const sl_tuning_t *tuning;
    const sl_grade_table_t *grade_table;
    const sl_region_t *region;
    sl_defects_t defects;
    sl_cut_lines_t *lines;
    sl_guide_cuts_t guide_cuts;
    int wanted[2];
} sampler_t;

static int any(sampler_t *self, int count)
{
    return sl_random_below(&self->searcher->random, count);
}

static bool chance(sampler_t *self, double probability)
{
    return sl_random_chance(&self->searcher->random, probability);
}

static void add_defect_edges(sl_searcher_t *searcher, sl_defects_t defects, sl_axis_t axis, int most_lines)
{
    for (int i = 0; i < 2 * defects.count && searcher->lines[axis].count < most_lines; i++)
        sl_cut_lines_add(&searcher->lines[axis],
                         sl_cut_beside(searcher->problem, &defects.items[i / 2], axis, i % 2));
}

static sl_length_t any_defect_edge(sampler_t *self, sl_axis_t axis, bool high)
{
    return sl_cut_beside(self->searcher->problem, &self->defects.items[any(self, self->defects.count)], axis,
                         high);
}

static sl_length_t any_known_line(sampler_t *self, sl_axis_t axis)
{
    return self->lines[axis].at[any(self, self->lines[axis].count)];
}

static const sl_rect_t *any_panel(sampler_t *self)
{
    return &self->guide_cuts.panels[any(self, self->guide_cuts.count)];
}

static sl_length_t any_size(sampler_t *self, sl_axis_t axis)
{
    return self->grade_table->items[any(self, self->grade_table->count)].size[axis];
}

/* A length up to room that pieces can fill, or 0 if there is none. */
static sl_length_t any_sum(sampler_t *self, sl_axis_t axis, sl_length_t room)
{
    sl_length_t sum =
        chance(self, self->tuning->panel_size_odds) ? sl_rect_size(any_panel(self), axis) : INT64_MAX;
    if (sum > room && chance(self, self->tuning->few_pieces_odds)) {
        sum = any_size(self, axis);
        while (sum < room && chance(self, self->tuning->one_more_odds))
            sum += any_size(self, axis);
    }
    if (sum <= room)
        return sum;
    const sl_sums_t *sums = &self->grade_table->table->sums[axis];
    int count = sl_sums_floor(sums, room);
    return count > 0 ? sums->at[1 + any(self, count)] : 0;
}

/* How far a strip as wide as the panel can reach from start before a defect or the region's edge. */
static sl_length_t clear_reach(const sampler_t *self, const sl_rect_t *panel, sl_axis_t axis,
                               sl_length_t start, bool upwards)
{
    sl_rect_t room = sl_rect_slice(panel, axis, self->region->rect.low[axis], self->region->rect.high[axis]);
    *(upwards ? &room.low[axis] : &room.high[axis]) = start;
    for (const sl_folded_defect_t *defect = self->defects.items;
         defect < self->defects.items + self->defects.count; defect++) {
        if (defect->class_bit != 0 || !sl_rects_overlap(&defect->rect, &room))
            continue;
        if (upwards)
            room.high[axis] = SL_MAX(defect->rect.low[axis], start);
        else
            room.low[axis] = SL_MIN(defect->rect.high[axis], start);
    }
    return sl_rect_size(&room, axis);
}

/* The far edge of a clear strip along one side of a guide's panel: the densest of a few tries. */
static sl_length_t end_of_good_strip(sampler_t *self, sl_axis_t axis, bool upwards)
{
    const sl_rect_t *panel = any_panel(self);
    sl_length_t start = upwards ? panel->low[axis] : panel->high[axis];
    sl_length_t room = clear_reach(self, panel, axis, start, upwards);
    sl_length_t best = 0;
    double best_density = 0;
    for (int attempt = 0; attempt < self->tuning->strip_tries; attempt++) {
        sl_length_t sum = any_sum(self, axis, room);
        if (sum == 0)
            break;
        sl_rect_t strip = sl_rect_slice(panel, axis, 0, sum);
        double density = sl_table_score(self->grade_table->table, self->region->stage, &strip) / (double)sum;
        if (density > best_density) {
            best = sum;
            best_density = density;
        }
        sl_budget_spend(self->searcher->budget, 30);
    }
    return upwards ? start + best : start - best;
}

static sl_length_t any_line(sampler_t *self, sl_axis_t axis)
{
    const sl_rect_t *region = &self->region->rect;
    bool upwards = any(self, 2);
    if (self->defects.count > 0 && chance(self, self->tuning->edge_odds))
        return any_defect_edge(self, axis, upwards);
    if (chance(self, self->tuning->strip_odds))
        return end_of_good_strip(self, axis, upwards);
    sl_length_t from = any_known_line(self, axis);
    return upwards ? from + any_sum(self, axis, region->high[axis] - from)
                   : from - any_sum(self, axis, from - region->low[axis]);
}

/* Strips of the last stage need a line on either side, so they are laid out a few in a row. */
static void add_strip_edges(sampler_t *self, sl_axis_t axis)
{
    bool upwards = any(self, 2);
    bool from_defect = self->defects.count > 0 && chance(self, self->tuning->edge_odds);
    sl_length_t at = from_defect ? any_defect_edge(self, axis, upwards) : any_known_line(self, axis);
    sl_cut_lines_add(&self->lines[axis], at);
    do
        at += upwards ? any_size(self, axis) : -any_size(self, axis);
    while (sl_cut_lines_add(&self->lines[axis], at) && chance(self, self->tuning->one_more_odds));
}

/* Among many defects, lines drawn one by one would seldom frame any clear wood. This looks along one defect's
 * edge for a place where a piece fits, and adds all four sides. */
static void add_window(sampler_t *self)
{
    const sl_rect_t *region = &self->region->rect;
    const sl_item_t *item = &self->grade_table->items[any(self, self->grade_table->count)];
    sl_axis_t axis = (sl_axis_t)any(self, 2);
    sl_axis_t across = sl_other(axis);
    bool upwards = any(self, 2);
    sl_length_t low = any_defect_edge(self, axis, upwards) - (upwards ? 0 : item->size[axis]);
    sl_rect_t row = sl_rect_slice(region, axis, low, low + item->size[axis]);
    if (row.low[axis] < region->low[axis] || row.high[axis] > region->high[axis])
        return;
    sl_defects_t defects = sl_defects_within(self->defects, &row);
    sl_defects_sort(defects, across);
    sl_budget_spend(self->searcher->budget, 2 * self->defects.count + 40 * defects.count);
    sl_length_t from = region->low[across];
    for (int i = 0; i <= defects.count; i++) {
        sl_length_t to = i < defects.count
                             ? sl_cut_beside(self->searcher->problem, &defects.items[i], across, false)
                             : region->high[across];
        if (to - from >= item->size[across] && chance(self, 0.5)) {
            sl_cut_lines_add(&self->lines[axis], row.low[axis]);
            sl_cut_lines_add(&self->lines[axis], row.high[axis]);
            sl_cut_lines_add(&self->lines[across], from);
            sl_cut_lines_add(&self->lines[across], to);
            return;
        }
        if (i < defects.count)
            from = SL_MAX(from, sl_cut_beside(self->searcher->problem, &defects.items[i], across, true));
    }
}

/* The lines on one axis that, with these on the other, cost about as much as size on each. */
static int partner(int lines, int size)
{
    return SL_MAX(SL_MIN(size * size / lines, MAX_LEAN * size), 4);
}

/* Long regions get more lines along their length. Stage limits make lines between rows cheap and needed. */
static void share_out_lines(sampler_t *self, int size)
{
    const sl_region_t *region = self->region;
    double aspect = (double)sl_rect_size(&region->rect, SL_X) / (double)sl_rect_size(&region->rect, SL_Y);
    double lean = sqrt(sqrt(aspect)) * (0.6 + sl_random_unit(&self->searcher->random));
    self->wanted[SL_X] = (int)(size * fmin(fmax(lean, 1.0 / MAX_LEAN), MAX_LEAN));
    self->wanted[SL_Y] = partner(self->wanted[SL_X], size);
    sl_axis_t last = sl_last_axis(region->stage);
    if (sl_stage_makes_last_strips(region->stage)) {
        self->wanted[last] = 4;
        self->wanted[sl_other(last)] = 5 * size;
    } else if (sl_stage_makes_last_strips(sl_stage_next(region->stage))) {
        self->wanted[sl_other(last)] += self->wanted[sl_other(last)] / 2;
    }
    sl_axis_t axis = aspect < 1 ? SL_X : SL_Y;
    for (int turn = 0; turn < 2; turn++, axis = sl_other(axis)) {
        sl_cut_lines_t *lines = &self->lines[axis];
        int *other = &self->wanted[sl_other(axis)];
        if (sl_cut_lines_complete(lines, self->searcher->problem, region, self->defects, axis,
                                  self->wanted[axis], self->searcher->budget))
            *other = SL_MAX(*other, partner(lines->count, size));
        else
            sl_cut_lines_reset(lines, &region->rect, axis);
    }
}

static void add_new_lines(sampler_t *self)
{
    sl_stage_t stage = self->region->stage;
    for (sl_axis_t axis = SL_X; axis <= SL_Y; axis++) {
        /* Along a row of two stages, the defects' edges are all that the table needs. */
        int most_edges = sl_stage_makes_last_strips(stage) && axis == sl_last_axis(stage)
                             ? MAX_EDGES_FOR_TWO_STAGES
                             : self->wanted[axis] * 3 / 4;
        if (!self->lines[axis].complete && 2 * self->defects.count <= most_edges)
            add_defect_edges(self->searcher, self->defects, axis, SL_MAX_CUT_LINES);
        self->wanted[axis] =
            SL_MAX(self->wanted[axis], self->lines[axis].count + self->tuning->min_new_lines);
    }
    sl_axis_t inner = sl_dense_inner_axis(stage, self->wanted[SL_X], self->wanted[SL_Y]);
    self->wanted[inner] =
        (self->wanted[inner] + SL_BLOCK / 2) / SL_BLOCK * SL_BLOCK + 1; /* fills whole blocks */

    int room = (self->wanted[SL_X] + self->lines[SL_X].count) / 2;
    bool is_crowded = self->defects.count > self->wanted[inner] / 2 && !self->lines[SL_X].complete &&
                      !self->lines[SL_Y].complete;
    for (int attempt = 0; is_crowded && attempt < SL_MIN(self->defects.count, self->tuning->window_tries) &&
                          self->lines[SL_X].count < room;
         attempt++)
        add_window(self);

    for (int attempt = 0; attempt < 2 * SL_MAX(self->wanted[SL_X], self->wanted[SL_Y]); attempt++) {
        for (sl_axis_t axis = SL_X; axis <= SL_Y; axis++) {
            if (self->lines[axis].complete || self->lines[axis].count >= self->wanted[axis])
                continue;
            if (sl_stage_is_limited(stage) && axis != inner &&
                (sl_stage_makes_last_strips(stage) || chance(self, self->tuning->strip_edges_odds)))
                add_strip_edges(self, axis);
            else
                sl_cut_lines_add(&self->lines[axis], any_line(self, axis));
            sl_budget_spend(self->searcher->budget, 60 + self->defects.count);
        }
    }
}

void sl_sample_lines(sl_searcher_t *searcher, const sl_table_set_t *tables, const sl_region_t *region,
                     const sl_guides_t *guides, int size)
{
    sampler_t self;
    self.searcher = searcher;
    self.tuning = searcher->problem->tuning;
    self.grade_table = &tables->by_grade[0];
    self.region = region;
    self.defects = sl_defects_within(searcher->defects, &region->rect);
    self.lines = searcher->lines;
    self.guide_cuts.panels[0] = region->rect;
    self.guide_cuts.count = 1;
    bool is_exact = sl_table_set_is_exact(tables);
    if (self.grade_table->count == 0 || (self.defects.count == 0 && is_exact)) {
        sl_sample_defect_edges(searcher, region, 2);
        return;
    }
    share_out_lines(&self, size);
    for (int i = 0; i < guides->count; i++) {
        sl_panel_t guide = guides->panels[i];
        guide.defects = self.defects;
        sl_guide_cuts_trace(&self.guide_cuts, searcher, &guide, region->stage,
                            is_exact ? self.tuning->parting_odds : self.tuning->thinned_parting_odds);
    }
    add_new_lines(&self);
}

void sl_sample_defect_edges(sl_searcher_t *searcher, const sl_region_t *region, int size)
{
    sl_defects_t defects = sl_defects_within(searcher->defects, &region->rect);
    for (sl_axis_t axis = SL_X; axis <= SL_Y; axis++) {
        sl_cut_lines_reset(&searcher->lines[axis], &region->rect, axis);
        add_defect_edges(searcher, defects, axis, size);
    }
}
