#include "core/model/layout.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/array.h"

void sl_layout_free(sl_layout_t *self)
{
    free(self->items);
    free(self->cuts.items);
    *self = (sl_layout_t){0};
}

void sl_layout_clear(sl_layout_t *self)
{
    self->count = self->cuts.count = 0;
    self->worth = self->feed = 0;
}

/* Its area over that of its piece's listed size. */
static double growth_of(const sl_spot_t *spot)
{
    const sl_shape_t *shape = spot->shape;
    sl_length_t extra = sl_rect_size(&spot->rect, shape->slack_axis) - shape->size[shape->slack_axis];
    return shape->growth + shape->growth_rate * (double)extra;
}

static sl_worth_t worth_of(const sl_spot_t *spot)
{
    const sl_shape_t *shape = spot->shape;
    return shape->slack > 0 ? (sl_worth_t)ceil((double)shape->worth * (growth_of(spot) / shape->growth))
                            : shape->worth;
}

void sl_layout_add(sl_layout_t *self, const sl_shape_t *shape, const sl_length_t corner[2])
{
    sl_spot_t spot = {.shape = shape};
    for (int axis = 0; axis < 2; axis++) {
        spot.rect.low[axis] = corner[axis];
        spot.rect.high[axis] = corner[axis] + shape->size[axis];
    }
    sl_layout_add_all(self, &spot, 1);
}

void sl_layout_add_all(sl_layout_t *self, const sl_spot_t *spots, size_t count)
{
    if (!SL_RESERVE(self, self->count + count))
        return;
    for (size_t i = 0; i < count; i++) {
        self->items[self->count++] = spots[i];
        self->worth += worth_of(&spots[i]);
    }
}

void sl_layout_copy(sl_layout_t *self, const sl_layout_t *source)
{
    sl_layout_clear(self);
    sl_layout_add_all(self, source->items, source->count);
    for (size_t i = 0; i < source->cuts.count; i++)
        (void)SL_APPEND(&self->cuts, source->cuts.items[i]);
    self->feed = source->feed;
}

void sl_layout_add_cuts(sl_layout_t *self, const sl_rect_t *panel, const sl_rect_t *strip, sl_axis_t axis)
{
    if (strip->low[axis] > panel->low[axis])
        (void)SL_APPEND(&self->cuts, sl_rect_slice(panel, axis, strip->low[axis], strip->low[axis]));
    if (strip->high[axis] < panel->high[axis])
        (void)SL_APPEND(&self->cuts, sl_rect_slice(panel, axis, strip->high[axis], strip->high[axis]));
}

void sl_layout_swap(sl_layout_t *a, sl_layout_t *b)
{
    sl_layout_t kept = *a;
    *a = *b;
    *b = kept;
}

double sl_layout_value(const sl_layout_t *self, const sl_job_t *job)
{
    long double value = 0;
    for (size_t i = 0; i < self->count; i++)
        value += job->pieces[self->items[i].shape->piece].value * growth_of(&self->items[i]);
    return (double)value;
}

bool sl_layout_is_whole_order(const sl_layout_t *self, const sl_problem_t *problem)
{
    size_t wanted = 0;
    for (size_t i = 0; i < problem->job->piece_count; i++)
        wanted += sl_piece_is_wanted(&problem->job->pieces[i]) ? (size_t)problem->quantities[i] : 0;
    return self->count > 0 && self->count == wanted;
}

int *sl_inventory_new(const sl_problem_t *problem)
{
    int *inventory = sl_array_new(problem->job->piece_count, sizeof *inventory);
    if (inventory)
        sl_inventory_reset(inventory, problem, &(sl_layout_t){0});
    return inventory;
}

void sl_inventory_reset(int *inventory, const sl_problem_t *problem, const sl_layout_t *layout)
{
    memcpy(inventory, problem->quantities, problem->job->piece_count * sizeof *inventory);
    for (size_t i = 0; i < layout->count; i++)
        inventory[layout->items[i].shape->piece]--;
}
