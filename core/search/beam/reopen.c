#include "core/search/beam/reopen.h"

#include <math.h>
#include <stdlib.h>

#include "core/cuts/bands.h"

static void move_to(sl_band_t *band, sl_axis_t axis, sl_length_t low)
{
    for (size_t i = 0; i < band->count; i++) {
        band->spots[i].rect.low[axis] += low - band->low;
        band->spots[i].rect.high[axis] += low - band->low;
    }
    band->high += low - band->low;
    band->low = low;
}

static void empty(sl_spot_t *spots, size_t count)
{
    for (size_t i = 0; i < count; i++)
        spots[i].shape = NULL;
}

/* Keeps each band but one at the given odds. Returns where the kept ones end. */
static sl_length_t pack(sl_band_t *bands, int count, int spared, double odds, sl_axis_t axis, sl_length_t end,
                        sl_random_t *random)
{
    for (int i = 0; i < count; i++) {
        if (i == spared)
            continue;
        if (!sl_random_chance(random, odds)) {
            empty(bands[i].spots, bands[i].count);
            continue;
        }
        move_to(&bands[i], axis, end);
        end = bands[i].high;
    }
    return end;
}

static void drop_emptied(sl_layout_t *layout)
{
    size_t count = layout->count;
    sl_layout_clear(layout);
    for (size_t i = 0; i < count; i++)
        if (layout->items[i].shape)
            sl_layout_add_all(layout, &layout->items[i], 1);
}

/* On clear wood any strips can be brought together. The others are kept or emptied, and the chosen one gets
 * the room. */
static void gather(sl_panel_t *panel, sl_axis_t axis, sl_band_t *bands, int count, int chosen, bool enters,
                   sl_random_t *random)
{
    double odds = enters ? 1 : sqrt(sl_random_unit(random));
    panel->rect.low[axis] = pack(bands, count, chosen, odds, axis, panel->rect.low[axis], random);
    move_to(&bands[chosen], axis, panel->rect.low[axis]);
    panel->spots = bands[chosen].spots;
    panel->count = bands[chosen].count;
}

/* Among defects the strips stay where they are, so only neighbours can be taken together. */
static void take_run(sl_panel_t *panel, sl_axis_t axis, sl_band_t *bands, int count, int chosen, bool enters,
                     sl_random_t *random)
{
    int other = enters ? chosen : sl_random_below(random, count);
    int first = SL_MIN(chosen, other), last = SL_MAX(chosen, other);
    bands[first].low = first > 0 ? bands[first - 1].high : panel->rect.low[axis];
    bands[last].high = last < count - 1 ? bands[last + 1].low : panel->rect.high[axis];
    *panel = sl_bands_panel(panel, axis, &bands[first], &bands[last]);
}

sl_region_t sl_reopen(const sl_problem_t *problem, sl_defects_t defects, sl_layout_t *layout,
                      sl_stage_t stage, sl_random_t *random)
{
    sl_panel_t panel = {problem->board, layout->items, layout->count, defects};
    sl_band_t *bands = malloc(sl_bands_room(layout->count) * sizeof *bands);
    if (!sl_stage_is_limited(stage))
        stage.axis = (sl_axis_t)sl_random_below(random, 2);
    for (int idle = 0; bands && panel.count > 0 && idle < 2; stage = sl_stage_next(stage)) {
        int count = (int)sl_bands_find(problem, &panel, stage.axis, bands);
        idle = count > 1 ? 0 : idle + 1;
        int chosen = sl_random_below(random, count);
        bool may_enter = !sl_stage_is_last(stage) && !sl_stage_makes_last_strips(stage);
        bool enters = may_enter && bands[chosen].count > (size_t)problem->tuning->least_reopened &&
                      (count == 1 || sl_random_chance(random, problem->tuning->enter_odds));
        (panel.defects.count == 0 ? gather : take_run)(&panel, stage.axis, bands, count, chosen, enters,
                                                       random);
        if (!enters)
            break;
    }
    empty(panel.spots, panel.count);
    drop_emptied(layout);
    free(bands);
    return (sl_region_t){panel.rect, stage};
}
