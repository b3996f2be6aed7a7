/* A plan sawn on paper: the tree of panels that its cuts make. */
#ifndef SL_CLIENTS_EXPORT_PANELS_H
#define SL_CLIENTS_EXPORT_PANELS_H

#include "proto/job/plan_decoder.h"

typedef struct sl_export_panel sl_export_panel_t;

struct sl_export_panel {
    sl_rect_t rect;
    sl_export_panel_t *parent;
    const sl_cut_t *cut;         /* that parts it, or NULL */
    sl_export_panel_t *parts[2]; /* low and high; NULL for one that holds no piece or offcut */
    const sl_mark_t *mark;       /* the piece or the offcut that it is, or NULL; an offcut has no name */
};

/* The board comes first, and then the parts in the order in which the cuts make them. */
typedef struct {
    sl_export_panel_t *items; /* the caller's to free */
    size_t count;
    bool has_stacks;
} sl_panels_t;

/* Returns 0, -ENOMEM, or -EINVAL and a refusal if the cuts do not free the plan's pieces and offcuts. */
int sl_panels_saw(const sl_decoded_plan_t *plan, sl_panels_t *out, sl_refusal_t *refusal);

/* The panel after this one and all its parts, depth first and low before high; NULL at the end of `root`. */
const sl_export_panel_t *sl_panels_skip(const sl_export_panel_t *panel, const sl_export_panel_t *root);

/* The same without skipping the parts. */
const sl_export_panel_t *sl_panels_next(const sl_export_panel_t *panel, const sl_export_panel_t *root);

#endif
