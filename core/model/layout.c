#include "core/model/layout.h"

#include <stdlib.h>
#include <string.h>

#include "core/base/array.h"

void sl_layout_free(sl_layout_t *self)
{
    free(self->items);
    *self = (sl_layout_t){0};
}

void sl_layout_clear(sl_layout_t *self)
{
    self->count = 0;
    self->worth = 0;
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
        self->worth += spots[i].shape->worth;
    }
}

void sl_layout_copy(sl_layout_t *self, const sl_layout_t *source)
{
    sl_layout_clear(self);
    sl_layout_add_all(self, source->items, source->count);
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
        value += job->pieces[self->items[i].shape->piece].value;
    return (double)value;
}

bool sl_layout_is_whole_order(const sl_layout_t *self, const sl_problem_t *problem)
{
    size_t wanted = 0;
    for (size_t i = 0; i < problem->job->piece_count; i++)
        wanted += problem->job->pieces[i].value > 0 ? (size_t)problem->quantities[i] : 0;
    return self->count > 0 && self->count == wanted;
}

int *sl_stock_new(const sl_problem_t *problem)
{
    int *stock = sl_array_new(problem->job->piece_count, sizeof *stock);
    if (stock)
        sl_stock_reset(stock, problem, &(sl_layout_t){0});
    return stock;
}

void sl_stock_reset(int *stock, const sl_problem_t *problem, const sl_layout_t *layout)
{
    memcpy(stock, problem->quantities, problem->job->piece_count * sizeof *stock);
    for (size_t i = 0; i < layout->count; i++)
        stock[layout->items[i].shape->piece]--;
}
