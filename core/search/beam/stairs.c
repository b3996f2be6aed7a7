#include "core/search/beam/stairs.h"

#include "core/model/sums.h"
#include "core/search/beam/stair_limits.h"

/* Slides from one defect to the next, before a shape is given up. */
enum { MAX_HOPS = 24 };

enum { FEW_DEFECTS = 8 };

/* The defects that may lie between two places along the board. */
static inline sl_defects_t defects_between(sl_stair_rules_t *rules, sl_length_t low, sl_length_t high)
{
    sl_length_t clearance = sl_rules_clearance(&rules->problem->rules, rules->along);
    int first = 0;
    if (rules->defects.count > FEW_DEFECTS)
        first = sl_lengths_floor(rules->reaches, rules->defects.count, low - clearance) + 1;
    else
        for (int i = 0; i < rules->defects.count; i++)
            first += rules->reaches[i] <= low - clearance;
    int end = first;
    while (end < rules->defects.count && rules->defects.items[end].rect.low[rules->along] < high + clearance)
        end++;
    rules->work += 4 + 3 * (end - first);
    return (sl_defects_t){rules->defects.items + first, end - first};
}

static bool overlaps(const sl_folded_defect_t *defect, sl_axis_t axis, sl_length_t low, sl_length_t high)
{
    return defect->rect.low[axis] < high && low < defect->rect.high[axis];
}

/* The first place from `at` upwards where the saw may cut on the axis, between `low` and `high` on the other.
 */
static sl_length_t dodge(sl_stair_rules_t *rules, sl_axis_t axis, sl_length_t at, sl_length_t low,
                         sl_length_t high)
{
    const sl_problem_t *problem = rules->problem;
    for (bool moved = !sl_rules_may_cut_defects(&problem->rules);
         moved && at > 0 && at < problem->board.high[axis];) {
        sl_defects_t near =
            axis == rules->along ? defects_between(rules, at, at) : defects_between(rules, low, high);
        moved = false;
        for (const sl_folded_defect_t *defect = near.items; defect < near.items + near.count; defect++) {
            if (sl_rules_bar_cut(&problem->rules, &defect->rect, axis, at) &&
                overlaps(defect, sl_other(axis), low, high)) {
                at = SL_MIN(sl_cut_above(problem, defect, axis), problem->board.high[axis]);
                moved = true;
            }
        }
    }
    return at;
}

/* Lowers a band's ceiling to the first defect that a cut inside it, on the axis, would run into as the band
 * grows. */
static void limit_growth(sl_stair_rules_t *rules, sl_open_band_t *band, sl_axis_t axis, sl_length_t at)
{
    const sl_problem_t *problem = rules->problem;
    if (sl_rules_may_cut_defects(&problem->rules) || at <= 0 || at >= problem->board.high[axis])
        return;
    sl_defects_t near = axis == rules->along ? defects_between(rules, at, at)
                                             : defects_between(rules, band->low, band->ceiling);
    for (const sl_folded_defect_t *defect = near.items; defect < near.items + near.count; defect++)
        if (sl_rules_bar_cut(&problem->rules, &defect->rect, axis, at) &&
            defect->rect.high[sl_other(axis)] > band->low)
            band->ceiling = SL_MIN(band->ceiling, defect->rect.low[sl_other(axis)]);
}

/* How far the shape must move on the axis to get past the defects that spoil it, or that bar the cuts around
 * it. */
static sl_length_t push(sl_stair_rules_t *rules, const sl_rect_t *rect, const sl_shape_t *shape,
                        sl_axis_t axis)
{
    const sl_problem_t *problem = rules->problem;
    sl_defects_t near = defects_between(rules, rect->low[rules->along], rect->high[rules->along]);
    sl_length_t to = rect->low[axis];
    for (const sl_folded_defect_t *defect = near.items; defect < near.items + near.count; defect++) {
        bool is_in_the_way = sl_defect_spoils(defect, shape->allows) && sl_rects_overlap(&defect->rect, rect);
        for (sl_axis_t cut = SL_X; cut <= SL_Y && !is_in_the_way; cut++)
            is_in_the_way = rect->high[cut] < problem->board.high[cut] &&
                            sl_rules_bar_cut(&problem->rules, &defect->rect, cut, rect->high[cut]) &&
                            sl_rects_overlap_on(&defect->rect, rect, sl_other(cut));
        if (is_in_the_way)
            to = SL_MAX(to, SL_MAX(sl_cut_above(problem, defect, axis), rect->low[axis] + 1));
    }
    return to - rect->low[axis];
}

static void shift(sl_rect_t *rect, sl_axis_t axis, sl_length_t distance)
{
    rect->low[axis] += distance;
    rect->high[axis] += distance;
}

/* The first place from `at` upwards for a cut that takes off the waste from `from`, as for `dodge`. */
static sl_length_t end_waste(sl_stair_rules_t *rules, sl_gap_t gap, sl_axis_t axis, sl_length_t from,
                             sl_length_t at, sl_length_t low, sl_length_t high)
{
    const sl_rules_t *saw = &rules->problem->rules;
    at = dodge(rules, axis, at, low, high);
    return sl_rules_allow_waste(saw, gap, axis, at - from)
               ? at
               : dodge(rules, axis, from + saw->gaps[gap][axis].least, low, high);
}

/* How far a shape must move on so as to leave no sliver at the board's edge. */
static sl_length_t sliver_past(const sl_stair_rules_t *rules, const sl_rect_t *rect, sl_axis_t axis)
{
    sl_length_t gap = rules->problem->board.high[axis] - rect->high[axis];
    return sl_rules_allow_waste(&rules->problem->rules, SL_AT_END, axis, gap) ? 0 : gap;
}

/* Moves the shape up the axis to the first clear place where the saw can cut off the waste from `from`. That
 * cut runs from `low` to `high`. Returns false if there is none. */
static bool slide_on(sl_stair_rules_t *rules, sl_rect_t *rect, const sl_shape_t *shape, sl_axis_t axis,
                     sl_length_t from, sl_length_t low, sl_length_t high)
{
    sl_length_t end = rules->end[axis != rules->along];
    for (int hop = 0; hop < MAX_HOPS && rect->high[axis] <= end; hop++) {
        sl_length_t distance = push(rules, rect, shape, axis);
        if (distance == 0 && rect->low[axis] > from)
            distance =
                end_waste(rules, SL_BEFORE_STRIP, axis, from, rect->low[axis], low, high) - rect->low[axis];
        if (distance == 0 && rect->low[axis] > from)
            distance = sliver_past(rules, rect, axis);
        if (distance == 0)
            return true;
        shift(rect, axis, distance);
    }
    return false;
}

/* The first place from `at` upwards where a strip may begin for the shape, when the last one ends at `from`.
 */
static sl_length_t begin_strip(sl_stair_rules_t *rules, sl_length_t from, sl_length_t at,
                               const sl_shape_t *shape)
{
    for (;;) {
        if (rules->blade_count > 0)
            at = sl_stairs_find_pocket(rules, at, shape->size[rules->along]);
        if (at >= rules->end[0])
            return rules->end[0];
        sl_length_t allowed = end_waste(rules, SL_BEFORE_STRIP, rules->along, from, at, 0, rules->end[1]);
        if (allowed == at || rules->blade_count == 0)
            return allowed;
        at = allowed;
    }
}

/* The nearest place past a defect that lies along the rectangle, and begins below `height`. */
static sl_length_t past_defect(sl_stair_rules_t *rules, const sl_rect_t *rect, sl_length_t height)
{
    sl_axis_t along = rules->along;
    sl_length_t next = rules->blade_count > 0 ? rect->low[along] + 1 : INT64_MAX;
    sl_defects_t near = defects_between(rules, rect->low[along], rect->high[along]);
    for (const sl_folded_defect_t *defect = near.items; defect < near.items + near.count; defect++)
        if (sl_cut_above(rules->problem, defect, along) > rect->low[along] &&
            defect->rect.low[rules->across] < height)
            next = SL_MIN(next, sl_cut_above(rules->problem, defect, along));
    return next;
}

/* Tries a new strip past each defect in turn, with the shape as low in it as it can lie. The defects that are
 * in the shape's way come first. */
static bool slide_strip(sl_stair_rules_t *rules, sl_length_t from, sl_rect_t *rect, const sl_shape_t *shape)
{
    sl_axis_t along = rules->along, across = rules->across;
    for (int hop = 0; hop < MAX_HOPS; hop++) {
        sl_length_t next = hop == 0 ? past_defect(rules, rect, rect->high[across]) : INT64_MAX;
        if (next > rules->end[0] - shape->size[along])
            next = past_defect(rules, rect, INT64_MAX);
        if (next > rules->end[0] - shape->size[along])
            return false;
        shift(rect, along, begin_strip(rules, from, next, shape) - rect->low[along]);
        if (rules->blade_count == 0 && sliver_past(rules, rect, along) > 0)
            shift(rect, along,
                  begin_strip(rules, from, rules->end[0] - shape->size[along], shape) - rect->low[along]);
        sl_rect_t trial = *rect;
        if (rules->levels < 2
                ? push(rules, &trial, shape, across) == 0
                : slide_on(rules, &trial, shape, across, 0, trial.low[along], trial.high[along])) {
            *rect = trial;
            return true;
        }
    }
    return false;
}

static bool slide_clear(sl_stair_rules_t *rules, const sl_stairs_t *self, sl_level_t level, sl_slide_t slide,
                        const sl_shape_t *shape, sl_rect_t *rect)
{
    sl_axis_t along = rules->along, across = rules->across;
    bool is_in_row = level == SL_NEW_CELL;
    if (level == SL_ON_TOP)
        return false;
    if (slide == SL_SLIDE_STRIP)
        return level == SL_NEW_STRIP && slide_strip(rules, self->strip.high, rect, shape);
    if (slide == SL_SLIDE_ALONG)
        return rules->levels >= 3 && slide_on(rules, rect, shape, along, rect->low[along], rect->low[across],
                                              SL_MAX(rect->high[across], is_in_row ? self->row.high : 0));
    sl_length_t from = rect->low[across];
    if (is_in_row && rules->limits[SL_ON_TOP].cuts < 2) /* so none is left for waste above it */
        shift(rect, across, SL_MAX(self->row.high - rect->high[across], 0));
    return rules->levels >= (is_in_row ? 4 : 2) &&
           slide_on(rules, rect, shape, across, from, rect->low[along],
                    SL_MAX(rect->high[along], level == SL_NEW_ROW ? self->strip.high : 0));
}

void sl_stairs_corner(const sl_stairs_t *self, sl_level_t level, sl_length_t at[2])
{
    const sl_length_t corners[SL_LEVELS][2] = {
        [SL_NEW_STRIP] = {self->strip.high, 0},
        [SL_NEW_ROW] = {self->strip.low, self->row.high},
        [SL_NEW_CELL] = {self->cell_high, self->row.low},
        [SL_ON_TOP] = {self->cell_low, self->top},
    };
    at[0] = corners[level][0];
    at[1] = corners[level][1];
}

static sl_open_band_t band_from(const sl_stair_rules_t *rules, sl_axis_t axis, sl_length_t low)
{
    return (sl_open_band_t){low, low, low, low, rules->problem->board.high[axis]};
}

/* Takes in a part that ends at `end`. Unless its parts end together, the shorter ones leave waste. */
static void close_part(const sl_stair_rules_t *rules, sl_open_band_t *band, sl_axis_t axis, sl_length_t end)
{
    if (band->reach > band->low && band->reach != end)
        band->floor =
            SL_MAX(band->floor, SL_MIN(band->reach, end) + rules->problem->rules.gaps[SL_AT_END][axis].least);
    band->reach = SL_MAX(band->reach, end);
}

/* Closes what the level closes, and opens what the shape needs. */
static void open_up(sl_stair_rules_t *rules, sl_stairs_t *self, sl_level_t level, sl_slide_t slide,
                    sl_length_t strip_low, const sl_rect_t *rect)
{
    sl_axis_t along = rules->along, across = rules->across;
    if (level == SL_NEW_STRIP) {
        self->strip = band_from(rules, along, strip_low);
    } else if (level == SL_NEW_ROW) {
        close_part(rules, &self->strip, along, self->cell_high);
        if (self->is_held_open)
            self->strip.floor = self->strip.high;
        limit_growth(rules, &self->strip, across, self->row.high);
    } else if (level == SL_NEW_CELL) {
        close_part(rules, &self->row, across, self->top);
    }
    if (level <= SL_NEW_ROW) {
        if (slide != SL_IN_PLACE)
            limit_growth(rules, &self->strip, across, rect->low[across]);
        self->row = band_from(rules, across, rect->low[across]);
    }
    if (level <= SL_NEW_CELL) {
        if (slide == SL_SLIDE_ALONG)
            limit_growth(rules, &self->row, along, rect->low[along]);
        limit_growth(rules, &self->row, along, rect->high[along]);
    }
    self->cell_low = rect->low[along];
    self->cell_high = rect->high[along];
    self->top = rect->high[across];
}

/* Finds the cut of a band whose open part ends at `end`, from `least` upwards. That cut runs from `low` to
 * `high`. Without a level to trim its parts, the band must end just where each of them does. */
static bool close_band(sl_stair_rules_t *rules, sl_open_band_t *band, sl_axis_t axis, sl_length_t end,
                       sl_length_t least, sl_length_t low, sl_length_t high)
{
    const sl_rules_t *saw = &rules->problem->rules;
    sl_open_band_t closed = *band;
    close_part(rules, &closed, axis, end);
    sl_length_t edge = rules->problem->board.high[axis];
    band->high = end_waste(rules, SL_AT_END, axis, closed.reach,
                           SL_MAX(SL_MAX(closed.reach, closed.floor), least), low, high);
    if (band->high < edge && !sl_rules_allow_waste(saw, SL_AT_END, axis, edge - band->high))
        band->high = end_waste(rules, SL_AT_END, axis, closed.reach, edge, low, high);
    bool may_trim = rules->levels >= (axis == rules->along ? 3 : 4);
    return band->high <= band->ceiling &&
           (may_trim || (band->high == end && (band->reach == band->low || band->reach == end)));
}

static bool close_bands(sl_stair_rules_t *rules, sl_stairs_t *self, sl_length_t least)
{
    return close_band(rules, &self->strip, rules->along, self->cell_high, least, 0, rules->end[1]) &&
           close_band(rules, &self->row, rules->across, self->top, 0, self->strip.low, self->strip.high);
}

/* Waste beside a cell keeps its cuts at their own stage. */
static bool keep_stages_apart(sl_stair_rules_t *rules, sl_stairs_t *self)
{
    sl_length_t waste = rules->problem->rules.gaps[SL_AT_END][rules->along].least;
    self->is_held_open = sl_stairs_cell_spans_strip(self);
    return (!self->is_held_open || (waste > 0 && close_bands(rules, self, self->cell_high + waste))) &&
           !sl_stairs_row_spans_board(rules, self);
}

sl_placing_t sl_stairs_add(sl_stair_rules_t *rules, const sl_stairs_t *self, sl_level_t level,
                           sl_slide_t slide, const sl_shape_t *shape, sl_stairs_t *out)
{
    sl_axis_t along = rules->along, across = rules->across;
    sl_length_t at[2], whole = rules->problem->board.high[across];
    sl_stairs_corner(self, level, at);
    if (level == SL_NEW_STRIP && rules->blade_count > 0)
        at[0] = begin_strip(rules, at[0], at[0], shape);
    sl_rect_t rect;
    rect.high[along] = (rect.low[along] = at[0]) + shape->size[along];
    rect.high[across] = (rect.low[across] = at[1]) + shape->size[across];
    if (slide != SL_IN_PLACE && !slide_clear(rules, self, level, slide, shape, &rect))
        return SL_REFUSED;
    if (rect.high[along] > rules->end[0] || rect.high[across] > rules->end[1] ||
        (level == SL_ON_TOP && rect.high[along] != self->cell_high) ||
        (rules->levels == 1 && shape->size[across] != whole))
        return SL_REFUSED;
    if (slide == SL_IN_PLACE && rules->defects.count > 0 && push(rules, &rect, shape, along) > 0)
        return SL_BLOCKED;
    *out = *self;
    open_up(rules, out, level, slide, slide == SL_SLIDE_STRIP ? rect.low[along] : at[0], &rect);
    bool is_closed = rules->problem->rules.limits_strips
                         ? sl_stairs_confine(rules, self, level, &rect, out) && close_bands(rules, out, 0) &&
                               keep_stages_apart(rules, out)
                         : close_bands(rules, out, 0);
    return is_closed ? SL_PLACED : SL_REFUSED;
}
