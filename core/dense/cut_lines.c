#include "core/dense/cut_lines.h"

#include <stdlib.h>
#include <string.h>

#include "core/base/array.h"
#include "core/model/sums.h"

/* Raster lines are far fewer than the sums that they come from, but listing sums is not free. */
enum { SUMS_PER_LINE = 6 };

typedef struct {
    const sl_problem_t *problem;
    const sl_region_t *region;
    sl_defects_t defects;
    sl_axis_t axis;
    sl_sums_recipe_t recipe;
    sl_length_t *anchors;
    sl_length_t *sums[2]; /* from the low edge, and from the high edge */
    int sum_room;
} finder_t;

void sl_cut_lines_reset(sl_cut_lines_t *self, const sl_rect_t *rect, sl_axis_t axis)
{
    self->at[0] = rect->low[axis];
    self->at[1] = rect->high[axis];
    self->count = 2;
    self->complete = false;
}

bool sl_cut_lines_add(sl_cut_lines_t *self, sl_length_t at)
{
    int below = sl_lengths_floor(self->at, self->count, at);
    if (below < 0 || below == self->count - 1 || self->at[below] == at || self->count == SL_MAX_CUT_LINES)
        return false;
    memmove(&self->at[below + 2], &self->at[below + 1], (size_t)(self->count - below - 1) * sizeof at);
    self->at[below + 1] = at;
    self->count++;
    return true;
}

/* Where a cut can come to rest when all pieces slide to one edge, as distances from that edge. */
static int list_resting_places(finder_t *self, bool from_high, sl_budget_t *budget)
{
    const sl_rect_t *rect = &self->region->rect;
    int count = 0;
    for (int i = 0; i < self->defects.count; i++) {
        const sl_rect_t *defect = &self->defects.items[i].rect;
        sl_length_t past = from_high ? rect->high[self->axis] - defect->low[self->axis]
                                     : defect->high[self->axis] - rect->low[self->axis];
        self->anchors[count++] = past;
        self->anchors[count++] = past + sl_rules_clearance(&self->problem->rules, self->axis);
    }
    self->recipe.anchors = self->anchors;
    self->recipe.anchor_count = sl_lengths_sort(self->anchors, count);
    sl_budget_spend(budget, 100 + 30 * (int64_t)count);
    return sl_sums_list(&self->recipe, self->sums[from_high], self->sum_room, budget);
}

/* A cut loses nothing by moving to the last low resting place that is not past its high one. */
static bool add_raster(finder_t *self, sl_cut_lines_t *lines, int room, sl_budget_t *budget)
{
    int low_count = list_resting_places(self, false, budget);
    int high_count = low_count < 0 ? -1 : list_resting_places(self, true, budget);
    int low = 0;
    for (int high = high_count - 1; high >= 0 && lines->count <= room; high--) {
        while (low + 1 < low_count && self->sums[0][low + 1] <= self->recipe.extent - self->sums[1][high])
            low++;
        sl_cut_lines_add(lines, lines->at[0] + self->sums[0][low]);
    }
    return high_count >= 0 && lines->count <= room;
}

/* The last stage cannot trim across, so the one before must be able to end a strip at any piece's size. */
static bool add_strip_ends(finder_t *self, sl_cut_lines_t *lines, int room)
{
    int count = lines->count;
    sl_length_t *starts = memcpy(self->sums[0], lines->at, (size_t)count * sizeof *starts);
    for (int i = 0; i < count && lines->count <= room; i++)
        for (int s = 0; s < self->recipe.size_count; s++)
            sl_cut_lines_add(lines, starts[i] + self->recipe.sizes[s]);
    return lines->count <= room;
}

/* Where a piece cannot slide without its cuts, only the whole grid of the job's common divisor is sure. */
static bool add_grid(const finder_t *self, sl_cut_lines_t *lines, int room)
{
    sl_length_t origin = lines->at[0];
    sl_length_t step = sl_gcd(self->recipe.extent, self->problem->rules.kerf[self->axis]);
    for (int s = 0; s < self->recipe.size_count; s++)
        step = sl_gcd(step, self->recipe.sizes[s]);
    for (int i = 0; i < self->defects.count; i++) {
        step = sl_gcd(step, llabs(self->defects.items[i].rect.low[self->axis] - origin));
        step = sl_gcd(step, llabs(self->defects.items[i].rect.high[self->axis] - origin));
    }
    if (self->recipe.extent / step >= room)
        return false;
    for (sl_length_t at = step; at < self->recipe.extent; at += step)
        sl_cut_lines_add(lines, origin + at);
    return true;
}

static bool find_lines(finder_t *self, sl_cut_lines_t *lines, int room, sl_budget_t *budget)
{
    sl_stage_t stage = self->region->stage;
    bool staged = sl_stage_is_limited(stage);
    if (!sl_stage_may_cut(stage, self->axis))
        return true;
    if (sl_defects_have_crack(self->problem, self->defects, self->axis))
        return false;
    if (!sl_rules_may_cut_defects(&self->problem->rules) && self->defects.count > 0 &&
        (staged || self->problem->grade_count > 1))
        return add_grid(self, lines, room);
    bool makes_last_strips = staged && self->axis != sl_last_axis(stage);

    return add_raster(self, lines, room, budget) && (!makes_last_strips || add_strip_ends(self, lines, room));
}

bool sl_cut_lines_complete(sl_cut_lines_t *self, const sl_problem_t *problem, const sl_region_t *region,
                           sl_defects_t defects, sl_axis_t axis, int room, sl_budget_t *budget)
{
    room = SL_MIN(room, SL_MAX_CUT_LINES - 1);
    finder_t finder = {problem, region, defects, axis, .sum_room = SUMS_PER_LINE * room};
    sl_length_t *sizes =
        malloc((size_t)(problem->shape_count + 2 * defects.count + 2 * finder.sum_room) * sizeof *sizes);
    sl_cut_lines_reset(self, &region->rect, axis);
    if (!sizes)
        return false;
    finder.anchors = sizes + problem->shape_count;
    finder.sums[0] = finder.anchors + 2 * (ptrdiff_t)defects.count;
    finder.sums[1] = finder.sums[0] + finder.sum_room;
    int count = 0;
    for (int i = 0; i < problem->shape_count; i++)
        if (sl_shape_fits(&problem->shapes[i], &region->rect))
            sizes[count++] = problem->shapes[i].size[axis];
    finder.recipe =
        (sl_sums_recipe_t){sizes, sl_lengths_sort(sizes, count), .extent = sl_rect_size(&region->rect, axis)};
    sl_budget_spend(budget, 30 * (int64_t)count);
    self->complete = find_lines(&finder, self, room, budget);
    free(sizes);
    return self->complete;
}
