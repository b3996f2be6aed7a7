#include "core/cuts/sequence.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "core/cuts/bands.h"
#include "core/cuts/draft.h"
#include "core/cuts/offcut.h"

typedef struct {
    const sl_problem_t *problem;
    const sl_saw_t *saw;
    const sl_rules_t *rules;
    sl_cut_order_t order;
    sl_draft_t draft;
    int offcut_steps; /* that are left for searching waste with defects in it */
} sequencer_t;

enum { MAX_OFFCUT_STEPS = 64000 };

static bool free_pieces(sequencer_t *self, const sl_panel_t *panel, sl_cut_stage_t origin, sl_band_t *bands);

/* An offcut is freed like a piece with no shape. A failure comes before any salvage, so only cuts need
 * undoing. */
static bool free_offcut(sequencer_t *self, const sl_rect_t *waste, sl_defects_t defects,
                        sl_cut_stage_t origin, const sl_rect_t *offcut)
{
    size_t cuts_before = self->draft.plan->cut_count;
    sl_band_t band;
    if (free_pieces(self, &(sl_panel_t){*waste, &(sl_spot_t){*offcut, NULL}, 1, defects}, origin, &band))
        return true;
    self->draft.plan->cut_count = cuts_before;
    return false;
}

/* Keeps what is worth keeping of a panel with no piece on it. */
static void salvage(sequencer_t *self, const sl_rect_t *waste, sl_defects_t defects, sl_cut_stage_t origin)
{
    /* From the cuts that find the most to those that the saw is surest to manage. */
    static const sl_offcut_cuts_t choices[] = {
        {.on = {true, true}},
        {.on = {true, true}, .dodges = true},
        {.on = {true, false}, .dodges = true},
        {.on = {false, true}, .dodges = true},
    };
    if (!sl_offcut_is_large(self->problem, waste))
        return;
    defects = sl_defects_within(defects, waste);
    if (defects.count == 0) {
        sl_draft_offcut(&self->draft, waste);
        return;
    }
    for (size_t i = 0; i < sizeof choices / sizeof *choices; i++) {
        sl_offcut_cuts_t cuts = choices[i];
        if ((cuts.on[SL_X] &&
             !sl_rules_allow_stage(self->rules, sl_rules_next_cut(self->rules, origin, SL_X))) ||
            (cuts.on[SL_Y] &&
             !sl_rules_allow_stage(self->rules, sl_rules_next_cut(self->rules, origin, SL_Y))))
            continue;
        sl_rect_t offcut;
        bool found = sl_offcut_find(self->problem, waste, defects, cuts, &self->offcut_steps, &offcut);
        if (found ? free_offcut(self, waste, defects, origin, &offcut) : !cuts.dodges)
            return;
    }
}

static bool makes_a_cut(const sl_panel_t *panel, sl_axis_t axis, const sl_band_t *bands, size_t count)
{
    return count > 1 || bands[0].low > panel->rect.low[axis] || bands[0].high < panel->rect.high[axis];
}

/* Makes all the cuts between the bands first, as an operator would, and then turns to each part. */
static bool part(sequencer_t *self, const sl_panel_t *panel, sl_cut_stage_t cut, sl_band_t *bands,
                 size_t count, sl_band_t *spare)
{
    sl_axis_t axis = cut.axis;
    if (!sl_rules_allow_stage(self->rules, cut))
        return false;
    sl_rect_t rest = panel->rect;
    for (size_t i = 0; i < 2 * count; i++) {
        sl_length_t at = i % 2 ? bands[i / 2].high : bands[i / 2].low;
        if (at > rest.low[axis] && at < rest.high[axis]) {
            sl_draft_cut(&self->draft, &rest, cut, at);
            rest.low[axis] = at;
        }
    }
    sl_rect_t waste = panel->rect;
    for (size_t i = 0; i < count; i++) {
        sl_panel_t child = sl_bands_panel(panel, axis, &bands[i], &bands[i]);
        if (!free_pieces(self, &child, cut, spare))
            return false;
        waste.high[axis] = child.rect.low[axis];
        salvage(self, &waste, panel->defects, cut);
        waste.low[axis] = child.rect.high[axis];
    }
    waste.high[axis] = panel->rect.high[axis];
    salvage(self, &waste, panel->defects, cut);
    return true;
}

/* Joins neighbours with the same waste beside them, so that one cut takes it off them all. */
static size_t join_alike(const sl_panel_t *panel, sl_axis_t axis, sl_band_t *bands, size_t count)
{
    sl_axis_t across = sl_other(axis);
    size_t joined = 1;
    sl_rect_t before = sl_spots_hull(bands[0].spots, bands[0].count);
    for (size_t i = 1; i < count; i++) {
        sl_rect_t hull = sl_spots_hull(bands[i].spots, bands[i].count);
        bool alike = hull.low[across] == before.low[across] && hull.high[across] == before.high[across] &&
                     sl_rect_size(&hull, across) < sl_rect_size(&panel->rect, across);
        bool leaves_a_cut = joined > 1 || i < count - 1;
        if (alike && leaves_a_cut && bands[i].low == bands[i - 1].high) {
            bands[joined - 1].high = bands[i].high;
            bands[joined - 1].count += bands[i].count;
        } else {
            bands[joined++] = bands[i];
        }
        before = hull;
    }
    return joined;
}

static sl_band_t whole_band(const sequencer_t *self, const sl_panel_t *panel, const sl_rect_t *hull,
                            sl_axis_t axis)
{
    sl_length_t low = sl_defects_dodge(self->problem, panel->defects, axis, hull->low[axis], -1);
    sl_length_t high = sl_defects_dodge(self->problem, panel->defects, axis, hull->high[axis], 1);
    return (sl_band_t){SL_MAX(low, panel->rect.low[axis]), SL_MIN(high, panel->rect.high[axis]), panel->spots,
                       panel->count};
}

static double margin_share(const sl_panel_t *panel, sl_axis_t axis, const sl_band_t *band)
{
    sl_length_t margin = SL_MAX(band->low - panel->rect.low[axis], panel->rect.high[axis] - band->high);
    return (double)margin / (double)sl_rect_size(&panel->rect, axis);
}

static bool free_pieces(sequencer_t *self, const sl_panel_t *panel, sl_cut_stage_t origin, sl_band_t *bands)
{
    if (panel->count == 1 && memcmp(&panel->rect, &panel->spots[0].rect, sizeof panel->rect) == 0) {
        if (!panel->spots[0].shape)
            sl_draft_offcut(&self->draft, &panel->rect);
        return true;
    }
    if (self->order == SL_WASTE_FIRST) {
        sl_rect_t hull = sl_spots_hull(panel->spots, panel->count);
        sl_band_t whole[2] = {whole_band(self, panel, &hull, SL_X), whole_band(self, panel, &hull, SL_Y)};
        sl_axis_t axis =
            margin_share(panel, SL_X, &whole[SL_X]) >= margin_share(panel, SL_Y, &whole[SL_Y]) ? SL_X : SL_Y;
        if (origin.stage == 0 && !sl_rules_may_start_on(self->rules, axis))
            axis = origin.axis;
        if (makes_a_cut(panel, axis, &whole[axis], 1))
            return part(self, panel, sl_rules_next_cut(self->rules, origin, axis), &whole[axis], 1, bands);
    }
    sl_axis_t axis = origin.axis;
    for (int attempt = 0; attempt < 2; attempt++, axis = sl_other(axis)) {
        size_t count = sl_bands_find(self->problem, panel, axis, bands);
        if (!makes_a_cut(panel, axis, bands, count))
            continue;
        if (self->order == SL_WASTE_FIRST)
            count = join_alike(panel, axis, bands, count);
        return part(self, panel, sl_rules_next_cut(self->rules, origin, axis), bands, count,
                    sl_bands_after(bands, count));
    }
    return false;
}

/* Returns the trimmed board. A trim line that no piece touches seldom needs a cut of its own. */
static sl_rect_t trim(sequencer_t *self, const sl_layout_t *layout)
{
    sl_rect_t touched = sl_rules_trim_every_side(self->rules) ? self->problem->board
                                                              : sl_spots_hull(layout->items, layout->count);
    return sl_draft_trim(&self->draft, &touched);
}

static bool free_board(sequencer_t *self, sl_layout_t *layout, sl_defects_t defects, sl_band_t *bands)
{
    bool rips_first = self->order == SL_RIP_FIRST || !sl_rules_may_start_on(self->rules, SL_X);
    sl_cut_stage_t uncut = {0, rips_first ? SL_Y : SL_X};
    if (layout->count > 0)
        return free_pieces(self, &(sl_panel_t){trim(self, layout), layout->items, layout->count, defects},
                           uncut, bands);
    if (self->problem->shape_count == 0)
        return true; /* a spare board */
    if (sl_offcut_is_large(self->problem, &self->problem->board)) {
        sl_rect_t trimmed = trim(self, layout);
        size_t trim_strips = self->draft.plan->offcut_count;
        salvage(self, &trimmed, defects, uncut);
        if (self->draft.plan->offcut_count > trim_strips)
            return true;
        self->draft.plan->cut_count = self->draft.plan->offcut_count = 0;
    }
    sl_rect_t board = sl_untrimmed_board(self->problem);
    sl_draft_if_kept(&self->draft, &board);
    return true;
}

static int run(sequencer_t *self, sl_layout_t *layout)
{
    sl_defects_t defects = sl_defects_copy(self->problem);
    sl_band_t *bands = malloc(sl_bands_room(layout->count) * sizeof *bands);
    self->draft.out_of_memory = !defects.items || !bands;
    if (sl_rules_may_cut_defects(&self->problem->rules) && !self->saw->keeps_offcuts)
        defects.count = 0; /* they bear on no cut */
    bool freed = !self->draft.out_of_memory && free_board(self, layout, defects, bands);
    free(defects.items);
    free(bands);
    for (size_t i = 0; freed && i < layout->count; i++)
        sl_draft_placement(&self->draft, &layout->items[i]);
    return self->draft.out_of_memory ? -ENOMEM : freed ? 0 : -EDOM;
}

static int sequence(const sl_problem_t *problem, sl_layout_t *layout, sl_cut_order_t order, int offcut_steps,
                    sl_plan_t **out)
{
    sequencer_t self = {
        .problem = problem,
        .saw = &problem->job->saw,
        .rules = &problem->rules,
        .order = order,
        .draft = {problem, .plan = calloc(1, sizeof(sl_plan_t))},
        .offcut_steps = offcut_steps,
    };
    int result = self.draft.plan ? run(&self, layout) : -ENOMEM;
    if (result == 0)
        *out = self.draft.plan;
    else
        sl_plan_destroy(&self.draft.plan);
    return result;
}

int sl_sequence(const sl_problem_t *problem, sl_layout_t *layout, sl_cut_order_t order, sl_plan_t **out)
{
    /* The cuts around an offcut know nothing of strict rules. */
    return sequence(problem, layout, order, sl_rules_are_strict(&problem->rules) ? 0 : MAX_OFFCUT_STEPS, out);
}

bool sl_sequence_exists(const sl_problem_t *problem, sl_layout_t *layout)
{
    for (int i = 0; i < problem->rules.clear.start_count; i++) {
        sl_plan_t *plan = NULL;
        sl_cut_order_t order = problem->rules.clear.starts[i].axis == SL_X ? SL_CROSS_FIRST : SL_RIP_FIRST;
        int result = sequence(problem, layout, order, 0, &plan);
        sl_plan_destroy(&plan);
        if (result == 0)
            return true;
    }
    return false;
}
