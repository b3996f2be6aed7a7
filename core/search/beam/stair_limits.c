#include "core/search/beam/stair_limits.h"

sl_length_t sl_stairs_find_pocket(const sl_stair_rules_t *rules, sl_length_t from, sl_length_t width)
{
    for (int i = 1; i < rules->blade_count; i++) {
        sl_length_t low = SL_MAX(rules->blades[i - 1], 0),
                    room = SL_MIN(rules->blades[i], rules->end[0]) - low;
        if (low >= from && (rules->levels >= 3 ? room >= width : room == width))
            return low;
    }
    return INT64_MAX;
}

static void confine(sl_open_band_t *band, sl_length_t floor, sl_length_t ceiling)
{
    band->floor = SL_MAX(band->floor, floor);
    band->ceiling = SL_MIN(band->ceiling, ceiling);
}

static void confine_to_pocket(const sl_stair_rules_t *rules, sl_open_band_t *strip)
{
    int blade = 0;
    while (rules->blades[blade] <= strip->low)
        blade++;
    sl_length_t high = SL_MIN(rules->blades[blade], rules->end[0]);
    confine(strip, high, high);
}

/* A part takes one cut to close the part before it, and one more if there is waste between them. */
static void count_cuts(const sl_stairs_t *before, sl_level_t level, const sl_rect_t *piece, sl_axis_t across,
                       sl_stairs_t *next)
{
    const sl_length_t lows[SL_LEVELS] = {next->strip.low, next->row.low, next->cell_low, piece->low[across]};
    const sl_length_t starts[SL_LEVELS] = {0, 0, next->strip.low, next->row.low};
    const sl_length_t ends[SL_LEVELS] = {before->strip.high, before->row.high, before->cell_high,
                                         before->top};
    for (sl_level_t deeper = level; deeper < SL_LEVELS; deeper++) {
        bool follows = deeper == level && before->cell_high > 0;
        next->cuts[deeper] = follows ? before->cuts[deeper] + 1 + (lows[deeper] > ends[deeper])
                                     : lows[deeper] > starts[deeper];
    }
}

static bool is_within(const sl_strip_limits_t *limits, sl_length_t size)
{
    return limits->least <= size && size <= limits->most;
}

bool sl_stairs_confine(const sl_stair_rules_t *rules, const sl_stairs_t *before, sl_level_t level,
                       const sl_rect_t *piece, sl_stairs_t *next)
{
    const sl_strip_limits_t *limits = rules->limits;
    sl_open_band_t *bands[2] = {&next->strip, &next->row};
    count_cuts(before, level, piece, rules->across, next);
    if (level == SL_NEW_STRIP && rules->blade_count > 0)
        confine_to_pocket(rules, &next->strip);
    for (int side = 0; side < 2; side++) {
        sl_open_band_t *band = bands[side];
        sl_axis_t axis = side ? rules->across : rules->along;
        /* A row that no cut has made is no strip of stage 2. */
        if (side == 0 || sl_rect_size(piece, axis) < rules->end[1])
            confine(band, band->low + limits[side].least, band->low + limits[side].most);
        /* With no cut to spare, a part must end where its panel does. */
        if (next->cuts[side] == limits[side].cuts)
            confine(band, rules->end[side], INT64_MAX);
        int inner = side + 2;
        int spare = is_within(&limits[inner], sl_rect_size(piece, axis)) ? limits[inner].cuts : 0;
        if (next->cuts[inner] == spare)
            confine(band, 0, piece->high[axis]);
        if (next->cuts[side] > limits[side].cuts || next->cuts[inner] > spare)
            return false;
    }
    return true;
}

bool sl_stairs_cell_spans_strip(const sl_stairs_t *self)
{
    return self->cell_low == self->strip.low && self->cell_high == self->strip.high &&
           (self->cuts[SL_ON_TOP] > 0 || self->top < self->row.high);
}

bool sl_stairs_row_spans_board(const sl_stair_rules_t *rules, const sl_stairs_t *self)
{
    return self->row.low == 0 && self->row.high == rules->end[1] &&
           (self->cell_low > self->strip.low || self->cell_high < self->strip.high ||
            sl_stairs_cell_spans_strip(self));
}
