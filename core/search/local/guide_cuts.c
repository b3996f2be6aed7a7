#include "core/search/local/guide_cuts.h"

#include "core/base/array.h"

enum { MAX_TRACED_LINES = 112 };

typedef struct {
    sl_guide_cuts_t *guide_cuts;
    sl_searcher_t *searcher;
    double parting_odds;
} tracer_t;

static void add_line(sl_cut_lines_t *lines, sl_length_t at)
{
    if (!lines->complete && lines->count < MAX_TRACED_LINES)
        sl_cut_lines_add(lines, at);
}

/* Gives a part the slack on either side of it, unless that holds a defect. */
static void widen(sl_panel_t *part, const sl_panel_t *panel, sl_axis_t axis, sl_length_t low,
                  sl_length_t high)
{
    sl_rect_t below = sl_rect_slice(&part->rect, axis, low, part->rect.high[axis]);
    sl_rect_t above = sl_rect_slice(&part->rect, axis, part->rect.low[axis], high);
    if (sl_defects_within(panel->defects, &below).count == part->defects.count)
        part->rect.low[axis] = low;
    if (sl_defects_within(panel->defects, &above).count == part->defects.count)
        part->rect.high[axis] = high;
    part->defects = sl_defects_within(panel->defects, &part->rect);
}

static void trace(tracer_t *self, const sl_panel_t *panel, sl_stage_t stage, int idle_levels,
                  sl_band_t *bands)
{
    sl_searcher_t *searcher = self->searcher;
    const sl_problem_t *problem = searcher->problem;
    if (idle_levels == 0 && self->guide_cuts->count < SL_MAX_GUIDE_PANELS)
        self->guide_cuts->panels[self->guide_cuts->count++] = panel->rect;
    if (idle_levels == 2 || (panel->defects.count == 0 &&
                             (panel->count == 1 || !sl_random_chance(&searcher->random, self->parting_odds))))
        return;
    sl_axis_t axis = stage.axis;
    size_t count = sl_bands_find(problem, panel, axis, bands);
    sl_budget_spend(searcher->budget,
                    100 + 30 * (int64_t)panel->count + (int64_t)count * panel->defects.count);
    bool must_be_tight = sl_stage_makes_last_strips(stage) ||
                         (!sl_rules_may_cut_defects(&problem->rules) && problem->grade_count > 1);
    sl_length_t free_from = panel->rect.low[axis];
    for (size_t i = 0; i < count; i++) {
        sl_panel_t part = sl_bands_panel(panel, axis, &bands[i], &bands[i]);
        sl_length_t free_to = i + 1 < count ? bands[i + 1].low : panel->rect.high[axis];
        bool leaves_slack_to_next = i + 1 < count && sl_random_chance(&searcher->random, 0.5);
        if (!must_be_tight)
            widen(&part, panel, axis, free_from, leaves_slack_to_next ? bands[i].high : free_to);
        free_from = part.rect.high[axis];
        add_line(&searcher->lines[axis], part.rect.low[axis]);
        add_line(&searcher->lines[axis], part.rect.high[axis]);
        bool is_idle = sl_rect_size(&part.rect, axis) == sl_rect_size(&panel->rect, axis);
        if (!sl_stage_is_last(stage))
            trace(self, &part, sl_stage_next(stage), is_idle ? idle_levels + 1 : 0,
                  sl_bands_after(bands, count));
    }
}

void sl_guide_cuts_trace(sl_guide_cuts_t *self, sl_searcher_t *searcher, const sl_panel_t *panel,
                         sl_stage_t stage, double parting_odds)
{
    if (!sl_stage_is_limited(stage))
        stage.axis = (sl_axis_t)sl_random_below(&searcher->random, 2);
    if (panel->count > 0 && SL_RESERVE(&searcher->bands, sl_bands_room(panel->count)))
        trace(&(tracer_t){self, searcher, parting_odds}, panel, stage, 0, searcher->bands.items);
}
