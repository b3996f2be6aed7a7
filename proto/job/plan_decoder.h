/* A published plan, as plain shapes to draw. */
#ifndef SL_PROTO_JOB_PLAN_DECODER_H
#define SL_PROTO_JOB_PLAN_DECODER_H

#include "clients/shared/emit.h"
#include "core/model/plan.h"
#include "proto/codec/field.h"

typedef struct {
    sl_rect_t rect;
    const char *name; /* of the piece or the defect's class, or NULL */
} sl_mark_t;

typedef struct {
    sl_mark_t *items;
    size_t count;
} sl_marks_t;

typedef struct {
    const char *id;
    const char *station; /* or NULL */
    const char *status;
    const char *note; /* or NULL */
    int64_t seq;
    double yield;
    sl_length_t board[2];
    sl_length_t kerf;
    sl_marks_t pieces, defects, offcuts;
    sl_cut_t *cuts;
    size_t cut_count;
} sl_figure_t;

/* The figure lives in the zone of the plan's node. Returns 0, or a negative errno and the node's refusal. */
int sl_figure_read(const sl_node_t *plan, sl_figure_t *out);

static inline double sl_in_units(sl_length_t length)
{
    return (double)length / SL_UNIT;
}

/* What to set on the fence: from the panel's low edge to the blade. */
static inline sl_length_t sl_fence(const sl_cut_t *cut)
{
    return cut->at - cut->panel.low[cut->axis];
}

static inline const char *sl_cut_kind(const sl_cut_t *cut)
{
    return cut->axis == SL_X ? "cross" : "rip";
}

/* Each appends a whole file. */
void sl_figure_to_svg(const sl_figure_t *self, sl_writer_t *out);
void sl_figure_to_csv(const sl_figure_t *self, sl_writer_t *out);
void sl_figure_to_dxf(const sl_figure_t *self, sl_writer_t *out);

/* The board alone, for a screen, with one cut (from 1) and its panel brought out; 0 brings out none. */
void sl_figure_to_svg_step(const sl_figure_t *self, size_t cut, sl_writer_t *out);

#endif
