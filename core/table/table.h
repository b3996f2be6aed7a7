/* The clean table, Gilmore and Gomory's G: the best score of each clear rectangle for one list of items.
 *
 * It is indexed by the sums of item sizes. Where those are too many they are thinned out, and the table then
 * holds plans that can be cut but may not be the best. Once built it is only read, so threads share it. */
#ifndef SL_CORE_TABLE_TABLE_H
#define SL_CORE_TABLE_TABLE_H

#include "core/kernel/kernel.h"
#include "core/model/problem.h"
#include "core/model/sums.h"

/* A stage limit takes one layer of the table, and of each dense pass, for each stage. */
enum { SL_MAX_LAYERS = 6, SL_STRIPE = 64 };

typedef struct {
    sl_length_t size[2];
    int64_t score;
} sl_item_t;

typedef struct {
    const sl_item_t *items;
    int item_count;
    sl_length_t extent[2];
    sl_clear_rules_t rules;
} sl_table_spec_t;

/* Scores lie in stripes of SL_STRIPE lanes across the layer's axis, with one row for each sum along it. */
typedef struct {
    sl_score_t *scores;
    sl_axis_t axis;
    int rows;
} sl_layer_t;

typedef struct sl_table_builder sl_table_builder_t;

typedef struct {
    sl_table_spec_t spec;
    sl_sums_t sums[2];
    sl_layer_t layers[2][SL_MAX_LAYERS + 1]; /* by stage; with no stage limit both axes name one layer */
    void *memory;
    size_t bytes;
    sl_table_builder_t *builder; /* NULL once built */
} sl_table_t;

/* Whether every score of such a table stays below SL_SCORE_CEILING. */
bool sl_table_spec_is_safe(const sl_table_spec_t *spec);

/* Starts a table that costs about as much to build as a square one of this side, and takes at most max_bytes.
 * Returns 0 and a table that the caller owns, -ETIMEDOUT or -ENOMEM. */
int sl_table_new(const sl_table_spec_t *spec, int side, size_t max_bytes, sl_budget_t *budget,
                 sl_table_t **out);
void sl_table_destroy(sl_table_t **self);

/* At most how many times this table's cost the exact one would be. */
double sl_table_growth_to_exact(const sl_table_t *self);

static inline bool sl_table_is_exact(const sl_table_t *self)
{
    return self->sums[SL_X].complete && self->sums[SL_Y].complete;
}

static inline const sl_layer_t *sl_table_layer(const sl_table_t *self, sl_stage_t stage)
{
    return &self->layers[stage.axis][sl_stage_layer(stage)];
}

/* A score lies at the sum of one offset for each axis. */
static inline int sl_layer_offset(const sl_layer_t *layer, sl_axis_t axis, int position)
{
    return axis == layer->axis ? position * SL_STRIPE
                               : position / SL_STRIPE * layer->rows * SL_STRIPE + position % SL_STRIPE;
}

/* The position of the sum that stands for a size. In the last stage nothing can be trimmed across, so only
 * the size itself will do; position 0 scores nothing. */
static inline int sl_table_position(const sl_table_t *self, sl_stage_t stage, sl_axis_t axis,
                                    sl_length_t size)
{
    int position = sl_sums_floor(&self->sums[axis], size);
    return !sl_stage_may_cut(stage, axis) && self->sums[axis].at[position] != size ? 0 : position;
}

static inline int sl_table_offset(const sl_table_t *self, sl_stage_t stage, sl_axis_t axis, sl_length_t size)
{
    return sl_layer_offset(sl_table_layer(self, stage), axis, sl_table_position(self, stage, axis, size));
}

static inline sl_score_t sl_table_score(const sl_table_t *self, sl_stage_t stage, const sl_rect_t *rect)
{
    return sl_table_layer(self, stage)
        ->scores[sl_table_offset(self, stage, SL_X, sl_rect_size(rect, SL_X)) +
                 sl_table_offset(self, stage, SL_Y, sl_rect_size(rect, SL_Y))];
}

#endif
