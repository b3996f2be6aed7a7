#include "clients/export/panels.h"

#include "clients/export/formats.h"
#include "core/base/array.h"

typedef struct {
    sl_rect_t rect;
    sl_export_panel_t *panel;
} entry_t;

typedef struct {
    sl_panels_t panels;
    entry_t *index; /* of the panels, by their rectangles */
} sawyer_t;

static int by_rect(const void *a, const void *b)
{
    return memcmp(&((const entry_t *)a)->rect, &((const entry_t *)b)->rect, sizeof(sl_rect_t));
}

/* NULL unless the panel has been made, and is still whole and unclaimed. */
static sl_export_panel_t *on_table(const sawyer_t *self, sl_rect_t rect)
{
    const entry_t *entry =
        bsearch(&(entry_t){.rect = rect}, self->index, self->panels.count, sizeof *entry, by_rect);
    sl_export_panel_t *panel = entry ? entry->panel : NULL;
    return panel && (panel->parent || panel == self->panels.items) && !panel->cut && !panel->mark ? panel
                                                                                                  : NULL;
}

static void lay_out(sawyer_t *self, const sl_decoded_plan_t *plan)
{
    sl_export_panel_t *panels = self->panels.items;
    panels[0].rect = (sl_rect_t){{0, 0}, {plan->board[SL_X], plan->board[SL_Y]}};
    for (size_t i = 0; i < plan->cut_count; i++) {
        const sl_cut_t *cut = &plan->cuts[i];
        const sl_axis_t axis = cut->axis;
        panels[2 * i + 1].rect = sl_rect_slice(&cut->panel, axis, cut->panel.low[axis], cut->at);
        panels[2 * i + 2].rect =
            sl_rect_slice(&cut->panel, axis, cut->at + plan->kerf[axis], cut->panel.high[axis]);
    }
    for (size_t i = 0; i < self->panels.count; i++)
        self->index[i] = (entry_t){panels[i].rect, &panels[i]};
    qsort(self->index, self->panels.count, sizeof *self->index, by_rect);
}

static int make_cuts(sawyer_t *self, const sl_decoded_plan_t *plan, sl_refusal_t *refusal)
{
    for (size_t i = 0; i < plan->cut_count; i++) {
        const sl_cut_t *cut = &plan->cuts[i];
        sl_export_panel_t *panel = on_table(self, cut->panel);
        if (!panel || cut->at >= cut->panel.high[cut->axis] ||
            cut->at + plan->kerf[cut->axis] <= cut->panel.low[cut->axis])
            return SL_CANNOT_EXPORT(refusal, "cut %zu misses the panels that the earlier cuts leave", i + 1);
        panel->cut = cut;
        self->panels.items[2 * i + 1].parent = self->panels.items[2 * i + 2].parent = panel;
    }
    return 0;
}

/* Only what is kept gets linked to its parent, so that walks never meet waste. */
static int keep(sawyer_t *self, const sl_marks_t *marks, const char *list, sl_refusal_t *refusal)
{
    for (size_t i = 0; i < marks->count; i++) {
        const sl_mark_t *mark = &marks->items[i];
        sl_export_panel_t *panel = on_table(self, mark->rect);
        if (!panel || sl_rect_size(&mark->rect, SL_X) <= 0 || sl_rect_size(&mark->rect, SL_Y) <= 0)
            return SL_CANNOT_EXPORT(refusal, "the cuts do not free %s[%zu]", list, i);
        panel->mark = mark;
        self->panels.has_stacks |= mark->stack != NULL;
        for (; panel->parent; panel = panel->parent) {
            sl_export_panel_t **link = &panel->parent->parts[(panel - self->panels.items - 1) % 2];
            if (*link)
                break;
            *link = panel;
        }
    }
    return 0;
}

int sl_panels_saw(const sl_decoded_plan_t *plan, sl_panels_t *out, sl_refusal_t *refusal)
{
    const size_t count = 2 * plan->cut_count + 1;
    sawyer_t self = {{sl_array_new(count, sizeof(sl_export_panel_t)), count, false},
                     sl_array_new(count, sizeof(entry_t))};
    int error = self.panels.items && self.index ? 0 : -ENOMEM;
    if (!error) {
        lay_out(&self, plan);
        error = make_cuts(&self, plan, refusal);
    }
    if (!error)
        error = keep(&self, &plan->pieces, "placements", refusal);
    if (!error)
        error = keep(&self, &plan->offcuts, "offcuts", refusal);
    free(self.index);
    if (error)
        free(self.panels.items);
    else
        *out = self.panels;
    return error;
}

const sl_export_panel_t *sl_panels_skip(const sl_export_panel_t *panel, const sl_export_panel_t *root)
{
    for (; panel != root; panel = panel->parent)
        if (panel->parent->parts[1] && panel->parent->parts[1] != panel)
            return panel->parent->parts[1];
    return NULL;
}

const sl_export_panel_t *sl_panels_next(const sl_export_panel_t *panel, const sl_export_panel_t *root)
{
    return panel->parts[0]   ? panel->parts[0]
           : panel->parts[1] ? panel->parts[1]
                             : sl_panels_skip(panel, root);
}
