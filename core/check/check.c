#include "core/check/check.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/array.h"
#include "core/base/random.h"

typedef struct panel {
    sl_rect_t rect;
    struct panel *parent;
    struct panel *next_in_bucket;
    const sl_defect_t **defects; /* those that reach inside it */
    size_t defect_count;
    int stage;
    sl_axis_t made_on;
    bool was_cut;
    bool is_useful;
} panel_t;

typedef struct {
    const sl_job_t *job;
    sl_rect_t usable;
    panel_t *panels;
    size_t panel_count;
    panel_t **on_table; /* hash buckets of the panels that are neither cut nor claimed */
    size_t bucket_count;
    int64_t *copies;
    bool out_of_memory;
} checker_t;

static bool intrudes(const sl_rect_t *defect, const sl_rect_t *rect)
{
    return defect->low[SL_X] < rect->high[SL_X] && defect->high[SL_X] > rect->low[SL_X] &&
           defect->low[SL_Y] < rect->high[SL_Y] && defect->high[SL_Y] > rect->low[SL_Y];
}

static panel_t **bucket_of(const checker_t *self, const sl_rect_t *rect)
{
    uint64_t hash = sl_mix(sl_mix((uint64_t)rect->low[SL_X]) ^ (uint64_t)rect->low[SL_Y]);
    return &self->on_table[hash % self->bucket_count];
}

static panel_t *put_on_table(checker_t *self, const sl_rect_t *rect, panel_t *parent, size_t most_defects)
{
    panel_t *panel = &self->panels[self->panel_count++];
    panel_t **bucket = bucket_of(self, rect);
    *panel = (panel_t){.rect = *rect, .parent = parent, .next_in_bucket = *bucket};
    *bucket = panel;
    if (most_defects > 0) {
        panel->defects = malloc(most_defects * sizeof(const sl_defect_t *));
        self->out_of_memory |= !panel->defects;
    }
    return panel;
}

static panel_t *take_from_table(checker_t *self, const sl_rect_t *rect)
{
    for (panel_t **link = bucket_of(self, rect); *link; link = &(*link)->next_in_bucket) {
        panel_t *panel = *link;
        if (memcmp(&panel->rect, rect, sizeof *rect) == 0) {
            *link = panel->next_in_bucket;
            return panel;
        }
    }
    return NULL;
}

static void add_part(checker_t *self, panel_t *parent, const sl_cut_t *cut, sl_length_t low, sl_length_t high)
{
    if (low >= high)
        return;
    sl_rect_t rect = parent->rect;
    rect.low[cut->axis] = low;
    rect.high[cut->axis] = high;
    size_t defects = 0;
    for (size_t i = 0; i < parent->defect_count; i++)
        defects += intrudes(&parent->defects[i]->rect, &rect);
    panel_t *part = put_on_table(self, &rect, parent, defects);
    part->stage = cut->stage;
    part->made_on = cut->axis;
    for (size_t i = 0; part->defects && i < parent->defect_count; i++)
        if (intrudes(&parent->defects[i]->rect, &rect))
            part->defects[part->defect_count++] = parent->defects[i];
}

static int due_stage(const checker_t *self, const panel_t *panel, const sl_cut_t *cut)
{
    const sl_saw_t *saw = &self->job->saw;
    if (panel->stage > 0)
        return panel->made_on == cut->axis ? panel->stage : panel->stage + 1;
    if (cut->at + saw->kerf == self->usable.low[cut->axis] || cut->at == self->usable.high[cut->axis])
        return 0;
    sl_first_cut_t kind = cut->axis == SL_X ? SL_FIRST_CROSS : SL_FIRST_RIP;
    return saw->first_cut == SL_FIRST_ANY || saw->first_cut == kind ? 1 : 2;
}

static const char *make_cut(checker_t *self, const sl_cut_t *cut)
{
    const sl_saw_t *saw = &self->job->saw;
    panel_t *panel = take_from_table(self, &cut->panel);
    if (!panel)
        return "a cut's panel is not on the table";
    sl_rect_t blade = panel->rect;
    blade.low[cut->axis] = cut->at;
    blade.high[cut->axis] = cut->at + saw->kerf;
    if (!intrudes(&blade, &panel->rect))
        return "the blade misses its panel";
    if (cut->stage != due_stage(self, panel, cut))
        return "a cut has the wrong stage";
    if (saw->max_stages > 0 && cut->stage > saw->max_stages)
        return "a cut is past the last stage";
    for (size_t i = 0; saw->avoids_defects && cut->stage > 0 && i < panel->defect_count; i++)
        if (intrudes(&panel->defects[i]->rect, &blade))
            return "a cut crosses a defect";
    add_part(self, panel, cut, panel->rect.low[cut->axis], blade.low[cut->axis]);
    add_part(self, panel, cut, blade.high[cut->axis], panel->rect.high[cut->axis]);
    panel->was_cut = true;
    free(panel->defects);
    panel->defects = NULL;
    return NULL;
}

static panel_t *claim(checker_t *self, const sl_rect_t *rect)
{
    panel_t *claimed = take_from_table(self, rect);
    for (panel_t *panel = claimed; panel && !panel->is_useful; panel = panel->parent)
        panel->is_useful = true;
    return claimed;
}

static bool tolerates(const sl_piece_t *piece, const sl_defect_t *defect)
{
    for (size_t i = 0; defect->class_name && i < piece->allow_count; i++)
        if (strcmp(piece->allow[i], defect->class_name) == 0)
            return true;
    return false;
}

static const char *take_piece(checker_t *self, const sl_placement_t *placement)
{
    if (placement->piece >= self->job->piece_count)
        return "a placement is of no known piece";
    const sl_piece_t *piece = &self->job->pieces[placement->piece];
    if (placement->rotated && !piece->rotate)
        return "a piece is turned that may not be";
    for (int axis = 0; axis < 2; axis++) {
        sl_length_t low = placement->rect.low[axis];
        sl_length_t high = placement->rect.high[axis];
        if (high - low != piece->size[placement->rotated ? 1 - axis : axis])
            return "a piece has the wrong size";
        if (low < self->usable.low[axis] || high > self->usable.high[axis])
            return "a piece reaches into the trim";
    }
    const panel_t *panel = claim(self, &placement->rect);
    if (!panel)
        return "the cuts do not free a piece";
    for (size_t i = 0; i < panel->defect_count; i++)
        if (!tolerates(piece, panel->defects[i]))
            return "a piece lies on a defect";
    return ++self->copies[placement->piece] > piece->quantity ? "a piece is cut more often than its quantity"
                                                              : NULL;
}

static const char *take_offcut(checker_t *self, const sl_rect_t *offcut)
{
    const sl_saw_t *saw = &self->job->saw;
    const panel_t *panel = claim(self, offcut);
    if (!panel)
        return "the cuts do not free an offcut";
    if (!saw->keeps_offcuts || offcut->high[SL_X] - offcut->low[SL_X] < saw->min_offcut[SL_X] ||
        offcut->high[SL_Y] - offcut->low[SL_Y] < saw->min_offcut[SL_Y])
        return "an offcut is not worth keeping";
    return panel->defect_count > 0 ? "an offcut has a defect" : NULL;
}

static const char *check_claims(const checker_t *self, const sl_plan_t *plan)
{
    double value = 0;
    for (size_t i = 0; i < self->job->piece_count; i++)
        value += (double)self->copies[i] * self->job->pieces[i].value;
    double slack = value * 1e-10;
    if (!(fabs(plan->value - value) <= slack))
        return "the value is not that of the pieces";
    if (!(plan->bound >= value - slack))
        return "the bound is below the plan's own value";
    return plan->status == SL_OPTIMAL && plan->bound > value + slack ? "called optimal with an open gap"
                                                                     : NULL;
}

static const char *saw_up(checker_t *self, const sl_plan_t *plan)
{
    const sl_job_t *job = self->job;
    sl_rect_t whole = {{0, 0}, {job->board[SL_X], job->board[SL_Y]}};
    panel_t *board = put_on_table(self, &whole, NULL, job->defect_count);
    for (size_t i = 0; board->defects && i < job->defect_count; i++)
        if (intrudes(&job->defects[i].rect, &whole))
            board->defects[board->defect_count++] = &job->defects[i];

    const char *fault = NULL;
    for (size_t i = 0; !fault && i < plan->cut_count; i++)
        fault = make_cut(self, &plan->cuts[i]);
    for (size_t i = 0; !fault && i < plan->placement_count; i++)
        fault = take_piece(self, &plan->placements[i]);
    for (size_t i = 0; !fault && i < plan->offcut_count; i++)
        fault = take_offcut(self, &plan->offcuts[i]);
    for (size_t i = 0; !fault && i < self->panel_count; i++)
        if (self->panels[i].was_cut && !self->panels[i].is_useful)
            fault = "a cut is idle";
    return fault ? fault : check_claims(self, plan);
}

int sl_check(const sl_job_t *job, const sl_plan_t *plan, const char **fault)
{
    size_t most_panels = 2 * plan->cut_count + 1;
    checker_t self = {
        .job = job,
        .panels = malloc(most_panels * sizeof(panel_t)),
        .on_table = sl_array_new(most_panels, sizeof(panel_t *)),
        .bucket_count = most_panels,
        .copies = sl_array_new(job->piece_count, sizeof(int64_t)),
    };
    for (int axis = 0; axis < 2; axis++) {
        self.usable.low[axis] = job->saw.trim_low[axis];
        self.usable.high[axis] = job->board[axis] - job->saw.trim_high[axis];
    }
    self.out_of_memory = !self.panels || !self.on_table || !self.copies;
    const char *found = self.out_of_memory ? NULL : saw_up(&self, plan);
    for (size_t i = 0; i < self.panel_count; i++)
        free(self.panels[i].defects);
    free(self.panels);
    free(self.on_table);
    free(self.copies);
    if (self.out_of_memory)
        return -ENOMEM;
    if (found)
        *fault = found;
    return found ? -EDOM : 0;
}
