/* What the files of the dense search share while a pass runs. */
#ifndef SL_CORE_DENSE_DENSE_RUN_H
#define SL_CORE_DENSE_DENSE_RUN_H

#include "core/dense/dense.h"

/* A defect spoils the rectangles that start at or below line last, and end at or above line first. */
typedef struct {
    int last[2];
    int first[2];
    const sl_folded_defect_t *defect;
} sl_span_t;

typedef struct {
    sl_dense_t *dense;
    const sl_pass_t *pass;
    const sl_kernel_t *kernel;
    const sl_cut_lines_t *inner;
    const sl_cut_lines_t *outer;
    sl_stage_t stage; /* of the current layer */
    sl_span_t *spans;
    sl_halves_t *halves;
    sl_tile_halves_t *tile_halves;
    sl_score_t *empty; /* the plane on which nothing fits */
    sl_score_t *next_plane;
    int *offsets[SL_MAX_GRADES]; /* into each table, for each cell */
    int *limits[SL_MAX_GRADES];  /* for each inner line, the first line past a defect that starts there */
    sl_score_t *barred; /* for each outer line, a plane that is SL_IMPOSSIBLE where it may not be cut */
    int64_t work;
} sl_dense_run_t;

/* dense_planes.c: which planes a pass needs, and what they cost. */

typedef enum { SL_PLANE_EMPTY, SL_PLANE_BORROWED /* from the next stage */, SL_PLANE_OWN } sl_plane_kind_t;

/* Gives the run and its workspace their memory. Returns false if that is too much. */
bool sl_dense_allot(sl_dense_run_t *self);
sl_plane_kind_t sl_plane_kind(const sl_pass_t *pass, sl_stage_t stage, int low, int high);
bool sl_needs_outer_cuts(const sl_pass_t *pass, sl_stage_t stage, int low);

static inline int sl_first_layer(const sl_pass_t *pass)
{
    return SL_MIN(sl_stage_layer(pass->stage), 1);
}

static inline sl_stage_t sl_layer_stage(const sl_pass_t *pass, int layer)
{
    return (sl_stage_t){
        (sl_stage_layer(pass->stage) - layer) % 2 ? sl_other(pass->stage.axis) : pass->stage.axis, layer};
}

static inline int64_t sl_chain_work(int lines, int cells)
{
    return 20 + (int64_t)cells * (lines + 24) / 150;
}

static inline int64_t sl_join_work(int halves, int cells)
{
    return (int64_t)(halves + 2) * (cells / 24 + 1);
}

/* dense_seed.c: a plane's scores before any cut. */

void sl_dense_find_spans(sl_dense_run_t *self);
void sl_dense_find_offsets(sl_dense_run_t *self);
void sl_dense_make_empty(sl_dense_run_t *self);
/* Takes the planes of one low line in order. */
sl_score_t *sl_dense_seed(sl_dense_run_t *self, int low, int high);

/* dense_bars.c: for a saw that may not cut through defects. */

/* Returns false if the budget ended first. */
bool sl_dense_find_barred(sl_dense_run_t *self, sl_budget_t *budget);
void sl_dense_bar_cuts(sl_dense_run_t *self, sl_score_t *plane, int low, int high);

#endif
