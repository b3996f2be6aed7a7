/* Where pieces lie. As a rule this is all that an engine yields, and the cuts follow from it (see
 * sequence.h). Under strict rules they do not, so the engines that know those rules give their cuts too (see
 * follow.h). */
#ifndef SL_CORE_MODEL_LAYOUT_H
#define SL_CORE_MODEL_LAYOUT_H

#include "core/model/problem.h"

/* It may be larger than its shape, by up to that shape's slack. */
typedef struct {
    sl_rect_t rect;
    const sl_shape_t *shape;
} sl_spot_t;

/* All zero is empty. When memory is short a layout drops pieces. That leaves it valid unless the rules are
 * strict, and then each layout is checked. */
typedef struct {
    sl_spot_t *items;
    size_t count;
    size_t capacity;
    sl_worth_t worth;
    struct {
        sl_rect_t *items; /* each with no width, from edge to edge of its panel, in any order */
        size_t count;
        size_t capacity;
    } cuts;
    sl_length_t feed; /* where an arbor's first blade lies */
} sl_layout_t;

void sl_layout_free(sl_layout_t *self);
void sl_layout_clear(sl_layout_t *self);
void sl_layout_add(sl_layout_t *self, const sl_shape_t *shape, const sl_length_t corner[2]);
void sl_layout_add_all(sl_layout_t *self, const sl_spot_t *spots, size_t count);
void sl_layout_copy(sl_layout_t *self, const sl_layout_t *source);
void sl_layout_swap(sl_layout_t *a, sl_layout_t *b);

/* Adds the cuts on the axis that part a strip from the rest of its panel. */
void sl_layout_add_cuts(sl_layout_t *self, const sl_rect_t *panel, const sl_rect_t *strip, sl_axis_t axis);

/* In the job's own values, of which worth may be a rounding up. */
double sl_layout_value(const sl_layout_t *self, const sl_job_t *job);

/* Whether it has every copy of every piece that is wanted, of which there is at least one. */
bool sl_layout_is_whole_order(const sl_layout_t *self, const sl_problem_t *problem);

/* A panel that is yet to be filled. */
typedef struct {
    sl_rect_t rect;
    sl_stage_t stage;
} sl_region_t;

static inline void sl_region_cut(const sl_region_t *region, sl_axis_t axis, sl_length_t at,
                                 sl_region_t halves[2])
{
    halves[0] = halves[1] = *region;
    halves[0].rect.high[axis] = at;
    halves[1].rect.low[axis] = at;
    if (axis != region->stage.axis)
        halves[0].stage = halves[1].stage = sl_stage_next(region->stage);
}

typedef struct {
    sl_region_t *items;
    size_t count;
    size_t capacity;
} sl_regions_t;

/* Copies of each piece that are still wanted. Returns a full inventory that the caller frees, or NULL. */
int *sl_inventory_new(const sl_problem_t *problem);

/* Sets inventory to what is left once the layout is cut. */
void sl_inventory_reset(int *inventory, const sl_problem_t *problem, const sl_layout_t *layout);

#endif
