/* What a saw is to do with one board, in the board's own coordinates. */
#ifndef SL_CORE_MODEL_PLAN_H
#define SL_CORE_MODEL_PLAN_H

#include <stddef.h>

#include "core/model/job.h"

typedef enum { SL_FALLBACK, SL_FEASIBLE, SL_OPTIMAL } sl_status_t;

typedef struct {
    sl_rect_t rect;
    size_t piece; /* index into the job's pieces */
    bool rotated;
    sl_face_t good_face; /* SL_FRONT or SL_BACK if the piece has allow_one_face */
} sl_placement_t;

/* Removes at to at + kerf on its axis, from edge to edge of the panel. */
typedef struct {
    sl_rect_t panel;
    sl_length_t at;
    sl_axis_t axis;
    int stage;
} sl_cut_t;

typedef struct {
    sl_status_t status;
    double value;
    double bound;
    double yield;
    const char *note; /* static text that says why there is no placement, or NULL */
    sl_placement_t *placements;
    size_t placement_count;
    sl_cut_t *cuts;
    size_t cut_count;
    sl_rect_t *offcuts;
    size_t offcut_count;
    sl_length_t arbor_at; /* with an arbor and a placement: the y of the first pocket's low edge */
    bool is_spare;        /* no piece was wanted, so the board goes back whole */
} sl_plan_t;

void sl_plan_destroy(sl_plan_t **self);

#endif
