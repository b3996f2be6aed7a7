#include "clients/export/ptx/pattern.h"

#include "clients/export/formats.h"
#include "clients/export/panels.h"
#include "core/base/array.h"

typedef struct {
    const sl_decoded_plan_t *plan;
    sl_ptx_pattern_t pattern;
    bool is_depth_first;
    size_t sequence; /* the last that was given out */
    sl_refusal_t *refusal;
} maker_t;

/* Goes down from `panel` to the first that is not parted along the axis. */
static const sl_export_panel_t *first_strip(const sl_export_panel_t *panel, sl_axis_t axis)
{
    while (panel && panel->cut && panel->cut->axis == axis)
        panel = panel->parts[0] ? panel->parts[0] : panel->parts[1];
    return panel;
}

static const sl_export_panel_t *next_strip(const sl_export_panel_t *strip, const sl_export_panel_t *panel,
                                           sl_axis_t axis)
{
    return first_strip(sl_panels_skip(strip, panel), axis);
}

/* What the trim leaves of a panel starts here. */
static sl_length_t low_edge(const maker_t *self, const sl_export_panel_t *panel, sl_axis_t axis)
{
    return SL_MAX(panel->rect.low[axis], self->pattern.trim[axis]);
}

static int add(maker_t *self, sl_ptx_strip_t strip, size_t *sequence)
{
    strip.sequence = self->is_depth_first ? self->pattern.strips.count + 1 : ++*sequence;
    self->pattern.depth = SL_MAX(self->pattern.depth, strip.level);
    return SL_APPEND(&self->pattern.strips, strip) ? 0 : -ENOMEM;
}

/* The wood between a strip's kerf and the next strip. */
static sl_length_t gap_after(const maker_t *self, const sl_export_panel_t *strip,
                             const sl_export_panel_t *next, sl_axis_t axis)
{
    return next ? next->rect.low[axis] - strip->rect.high[axis] - self->plan->kerf[axis] : 0;
}

/* A saw makes all the cuts of one panel before it turns to the strips. Returns the number before theirs. */
static size_t reserve_sequence(maker_t *self, const sl_export_panel_t *panel, sl_axis_t axis)
{
    const size_t before = self->sequence;
    sl_length_t at = low_edge(self, panel, axis);
    for (const sl_export_panel_t *strip = first_strip(panel, axis); strip;
         strip = next_strip(strip, panel, axis)) {
        const sl_length_t gap = low_edge(self, strip, axis) - at;
        self->sequence += gap > 0 && gap >= self->plan->kerf[axis] ? 2 : 1;
        at = strip->rect.high[axis] + self->plan->kerf[axis];
    }
    return before;
}

static int refuse_shaving(const maker_t *self, sl_axis_t axis, sl_length_t low, sl_length_t high)
{
    return SL_CANNOT_EXPORT(
        self->refusal,
        "PTX cannot take away less than a kerf (%.13g), and this plan takes %.13g before %c = %.13g; "
        "give the saw the rule shave_before_piece = false",
        sl_in_units(self->plan->kerf[axis]), sl_in_units(high - low), "xy"[axis], sl_in_units(high));
}

/* Less than a kerf can come off a panel's high edge, but not from between two strips. So a strip that is to
 * be recut anyway takes such a shaving along, and loses it to its recuts, if the saw's rules leave room for
 * that. */
static bool may_carry_shaving(const maker_t *self, const sl_export_panel_t *strip)
{
    const sl_decoded_plan_t *plan = self->plan;
    return strip->cut && !plan->limits_strips && plan->pocket_count == 0 &&
           (plan->max_stages == 0 || strip->parent->cut->stage <= plan->max_stages - 2);
}

/* The panel reaches to `high`, which is past its place in the plan if it carries a shaving. */
static int add_strips(maker_t *self, const sl_export_panel_t *panel, const sl_length_t high[2], int level,
                      sl_axis_t axis)
{
    if (level > SL_PTX_MAX_LEVEL)
        return SL_CANNOT_EXPORT(
            self->refusal,
            "PTX holds %d stages of cuts, and this plan needs more; give the saw its max_stages",
            SL_PTX_MAX_LEVEL);
    const sl_length_t kerf = self->plan->kerf[axis];
    size_t sequence = reserve_sequence(self, panel, axis);
    sl_length_t at = low_edge(self, panel, axis);
    int error = 0;
    for (const sl_export_panel_t *strip = first_strip(panel, axis), *next; !error && strip; strip = next) {
        const sl_length_t low = low_edge(self, strip, axis);
        if (low > at && low - at < kerf)
            return refuse_shaving(self, axis, at, low);
        if (low > at)
            error = add(self, (sl_ptx_strip_t){.level = level, .size = low - at - kerf}, &sequence);

        next = next_strip(strip, panel, axis);
        const sl_length_t gap = gap_after(self, strip, next, axis);
        sl_length_t reach[2] = {high[SL_X], high[SL_Y]};
        reach[axis] =
            strip->rect.high[axis] + (gap > 0 && gap < kerf && may_carry_shaving(self, strip) ? gap : 0);
        /* Only the cuts of level 2 trim a strip's ends. */
        const bool is_to_size = level > 1 && memcmp(reach, strip->rect.high, sizeof reach) == 0;
        const sl_mark_t *mark = is_to_size ? strip->mark : NULL;
        if (!error)
            error = add(self, (sl_ptx_strip_t){.level = level, .size = reach[axis] - low, .mark = mark},
                        &sequence);
        if (!error && !mark)
            error = add_strips(self, strip, reach, level + 1, sl_other(axis));
        at = reach[axis] + kerf;
    }
    return error;
}

/* The board less its trim strips, as far as those are waste. */
static const sl_export_panel_t *trimmed(const sl_export_panel_t *panel)
{
    while (panel->cut && panel->cut->stage == 0 && !(panel->parts[0] && panel->parts[1]))
        panel = panel->parts[0] ? panel->parts[0] : panel->parts[1];
    return panel;
}

/* A trim may be narrower than the blade, which a strip of waste may not, so it also takes such a shaving. */
static sl_length_t find_trim(const sl_decoded_plan_t *plan, const sl_export_panel_t *root, sl_axis_t axis)
{
    sl_length_t nearest = root->rect.high[axis];
    for (const sl_export_panel_t *panel = root; panel; panel = sl_panels_next(panel, root))
        if (panel->mark)
            nearest = SL_MIN(nearest, panel->rect.low[axis]);
    return nearest - root->rect.low[axis] < plan->kerf[axis] ? nearest : root->rect.low[axis];
}

int sl_ptx_pattern_make(const sl_decoded_plan_t *plan, sl_ptx_pattern_t *out, sl_refusal_t *refusal)
{
    if (plan->pieces.count == 0 && (plan->offcuts.count == 0 || plan->cut_count == 0))
        return SL_CANNOT_EXPORT(refusal, "the plan has nothing to cut");
    sl_panels_t panels;
    int error = sl_panels_saw(plan, &panels, refusal);
    if (error)
        return error;
    const sl_export_panel_t *root = trimmed(panels.items);
    maker_t self = {
        .plan = plan,
        .pattern = {.first_axis = root->cut ? root->cut->axis : SL_Y,
                    .trim = {find_trim(plan, root, SL_X), find_trim(plan, root, SL_Y)}},
        .is_depth_first = panels.has_stacks,
        .refusal = refusal,
    };
    error = add_strips(&self, root, root->rect.high, 1, self.pattern.first_axis);
    free(panels.items);
    if (error)
        free(self.pattern.strips.items);
    else
        *out = self.pattern;
    return error;
}
