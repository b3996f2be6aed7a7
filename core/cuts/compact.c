#include "core/cuts/compact.h"

#include <stdlib.h>

#include "core/cuts/bands.h"

static void shift(sl_band_t *band, sl_axis_t axis, sl_length_t distance)
{
    band->low += distance;
    band->high += distance;
    for (size_t i = 0; i < band->count; i++) {
        band->spots[i].rect.low[axis] += distance;
        band->spots[i].rect.high[axis] += distance;
    }
}

static bool lies_well(const sl_band_t *band, sl_defects_t defects)
{
    for (size_t i = 0; i < band->count; i++)
        if (!sl_defects_permit(defects, &band->spots[i].rect, band->spots[i].shape->allows))
            return false;
    return true;
}

static sl_length_t reach(const sl_band_t *band, sl_axis_t axis)
{
    return sl_spots_hull(band->spots, band->count).high[axis];
}

static void put_longest_first(sl_band_t *bands, size_t count, sl_axis_t across)
{
    for (size_t i = 1; i < count; i++) {
        sl_band_t band = bands[i];
        sl_length_t length = reach(&band, across);
        size_t place = i;
        for (; place > 0 && reach(&bands[place - 1], across) < length; place--)
            bands[place] = bands[place - 1];
        bands[place] = band;
    }
}

static void compact(const sl_problem_t *problem, const sl_panel_t *panel, sl_axis_t axis, int levels_unparted,
                    sl_band_t *bands)
{
    size_t count = sl_bands_find(problem, panel, axis, bands);
    levels_unparted = count > 1 ? 0 : levels_unparted + 1;
    for (size_t i = 0; i < count && levels_unparted < 2; i++) {
        sl_panel_t child = sl_bands_panel(panel, axis, &bands[i], &bands[i]);
        compact(problem, &child, sl_other(axis), levels_unparted, bands + count);
        if (child.defects.count == 0)
            bands[i].high = reach(&bands[i], axis);
    }
    if (panel->defects.count == 0)
        put_longest_first(bands, count, sl_other(axis));
    sl_length_t end = panel->rect.low[axis];
    for (size_t i = 0; i < count; i++) {
        sl_length_t distance = end - bands[i].low;
        shift(&bands[i], axis, distance);
        if (distance != 0 && !lies_well(&bands[i], panel->defects))
            shift(&bands[i], axis, -distance);
        end = bands[i].high;
    }
}

void sl_compact(const sl_problem_t *problem, sl_layout_t *layout, sl_axis_t first)
{
    sl_defects_t defects = sl_defects_copy(problem);
    sl_band_t *bands = malloc(sl_bands_room(layout->count) * sizeof *bands);
    if (defects.items && bands && layout->count > 0)
        compact(problem, &(sl_panel_t){problem->board, layout->items, layout->count, defects}, first, 0,
                bands);
    free(defects.items);
    free(bands);
}
