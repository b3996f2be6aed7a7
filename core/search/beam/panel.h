/* The empty panels of a corner search: how a block or a plain cut divides one, and what each will still
 * yield. */
#ifndef SL_CORE_SEARCH_BEAM_PANEL_H
#define SL_CORE_SEARCH_BEAM_PANEL_H

#include "core/search/beam/origin.h"
#include "core/table/table.h"

/* A panel keeps a bit for each of the problem's defects. */
enum { SL_MAX_PANEL_DEFECTS = 32 };

typedef struct {
    sl_rect_t rect;
    sl_stage_t stage;
    uint32_t defects;
    float estimate;     /* in the table's scores */
    sl_origin_t origin; /* where the rules are strict */
} sl_empty_panel_t;

typedef struct {
    const sl_problem_t *problem;
    const sl_table_t *table;
} sl_estimator_t;

/* Those of the given defects that lie in the rectangle. */
uint32_t sl_defects_among(const sl_problem_t *problem, uint32_t defects, const sl_rect_t *rect);

sl_empty_panel_t sl_empty_panel(const sl_estimator_t *estimator, const sl_rect_t *rect, sl_stage_t stage,
                                uint32_t defects);

/* Whether the saw may cut the rectangle there, for the given defects, which lie in it. No cut is needed on an
 * edge. */
bool sl_may_cut_at(const sl_problem_t *problem, const sl_rect_t *rect, uint32_t defects, sl_axis_t axis,
                   sl_length_t at);

/* The stages of a cut on the axis, and of a cut across the strip that it makes. Returns how many of the two
 * are allowed. */
static inline int sl_stages_of_cuts(sl_stage_t stage, sl_axis_t axis, sl_stage_t stages[2])
{
    stages[0] = stages[1] = stage;
    if (!sl_stage_may_cut(stage, axis))
        return 0;
    stages[0] = stages[1] = axis == stage.axis ? stage : sl_stage_next(stage);
    if (sl_stage_is_last(stages[0]))
        return 1;
    stages[1] = sl_stage_next(stages[0]);
    return 2;
}

/* The same for panels that are alike in all that matters, and 0 for one that yields nothing. */
uint64_t sl_empty_panel_hash(const sl_empty_panel_t *self);

#endif
