#include "core/search/beam/blocks.h"

#include <math.h>
#include <stdlib.h>

#include "core/base/array.h"
#include "core/base/random.h"

enum { MAX_JOINED = 256, NEIGHBOURS = 12, SPARE_JOINS = 6 };

/* Two blocks side by side along an axis. */
typedef struct {
    double merit;
    int halves[2];
    sl_axis_t axis;
} join_t;

typedef struct {
    join_t *items;
    size_t count, capacity;
} joins_t;

typedef struct {
    double key;
    int block;
} ranked_t;

bool sl_blocks_init(sl_blocks_t *self, const sl_problem_t *problem)
{
    *self = (sl_blocks_t){0};
    size_t count = (size_t)problem->shape_count;
    if (!SL_RESERVE(self, count) || !SL_RESERVE(&self->parts, count))
        return false;
    for (int i = 0; i < problem->shape_count; i++) {
        const sl_shape_t *shape = &problem->shapes[i];
        self->items[i] = (sl_block_t){{shape->size[SL_X], shape->size[SL_Y]},
                                      shape->worth,
                                      sl_mix((uint64_t)shape->piece + 1),
                                      .first_part = i,
                                      .part_count = 1};
        self->parts.items[i] = (sl_block_part_t){.shape = shape};
    }
    self->count = self->parts.count = count;
    return true;
}

void sl_blocks_free(sl_blocks_t *self)
{
    free(self->items);
    free(self->parts.items);
    *self = (sl_blocks_t){0};
}

double sl_block_price(const sl_blocks_t *self, const sl_block_t *block, const double *prices)
{
    double price = 0;
    for (int i = 0; i < block->part_count; i++)
        price += sl_shape_price(sl_block_parts(self, block)[i].shape, prices);
    return price;
}

void sl_block_lay(const sl_blocks_t *self, const sl_block_t *block, const sl_length_t corner[2],
                  sl_layout_t *layout)
{
    const sl_block_part_t *parts = sl_block_parts(self, block);
    for (int i = 0; i < block->part_count; i++)
        sl_layout_add(
            layout, parts[i].shape,
            (sl_length_t[]){corner[SL_X] + parts[i].offset[SL_X], corner[SL_Y] + parts[i].offset[SL_Y]});
}

void sl_block_add_cuts(const sl_blocks_t *self, const sl_block_t *block, const sl_rect_t *rect,
                       sl_layout_t *layout)
{
    if (block->part_count == 1)
        return;
    const sl_block_t *first = &self->items[block->halves[0]], *second = &self->items[block->halves[1]];
    sl_axis_t along = block->axis, across = sl_other(along);
    sl_rect_t low = sl_rect_slice(rect, along, rect->low[along], rect->low[along] + first->size[along]);
    sl_rect_t high = sl_rect_slice(rect, along, low.high[along], rect->high[along]);
    sl_rect_t trimmed =
        sl_rect_slice(&high, across, rect->low[across], rect->low[across] + second->size[across]);
    sl_layout_add_cuts(layout, rect, &low, along);
    sl_layout_add_cuts(layout, &high, &trimmed, across);
    sl_block_add_cuts(self, first, &low, layout);
    sl_block_add_cuts(self, second, &trimmed, layout);
}

static int by_key(const void *left, const void *right)
{
    const ranked_t *a = left, *b = right;
    return a->key != b->key ? SL_COMPARE(a->key, b->key) : SL_COMPARE(a->block, b->block);
}

static int best_first(const void *left, const void *right)
{
    const join_t *a = left, *b = right;
    if (a->merit != b->merit)
        return SL_COMPARE(b->merit, a->merit);
    int order = a->halves[0] != b->halves[0] ? a->halves[0] - b->halves[0] : a->halves[1] - b->halves[1];
    return order ? order : (int)a->axis - (int)b->axis;
}

static double area_of(const sl_length_t size[2])
{
    return (double)size[SL_X] * (double)size[SL_Y];
}

/* The second half is no wider than the first. */
static sl_block_t joined(const sl_blocks_t *self, const join_t *join)
{
    const sl_block_t *a = &self->items[join->halves[0]], *b = &self->items[join->halves[1]];
    sl_axis_t along = join->axis, across = sl_other(along);
    sl_block_t block = {.worth = a->worth + b->worth,
                        .hash = a->hash + b->hash,
                        .part_count = a->part_count + b->part_count,
                        .halves = {join->halves[0], join->halves[1]},
                        .axis = along};
    block.size[along] = a->size[along] + b->size[along];
    block.size[across] = a->size[across];
    int for_second = b->size[across] < a->size[across] ? 1 + SL_MAX(b->stages[across], 1) : b->stages[along];
    block.stages[along] = SL_MAX(SL_MAX(a->stages[along], for_second), 1);
    block.stages[across] = block.stages[along] + 1;
    return block;
}

/* Only blocks of nearly one width join well, so each is tried with its neighbours in order of width. */
static void list_joins(const sl_blocks_t *self, const sl_problem_t *problem, const double *prices,
                       ranked_t *chosen, size_t count, sl_axis_t axis, joins_t *joins)
{
    for (size_t i = 0; i < count; i++)
        chosen[i].key = (double)self->items[chosen[i].block].size[sl_other(axis)];
    qsort(chosen, count, sizeof *chosen, by_key);
    for (size_t i = 0; i < count; i++) {
        for (size_t j = i + 1, tried = 0; j-- > 0 && tried <= NEIGHBOURS;) {
            if (!sl_rules_allow_waste(&problem->rules, SL_AT_END, sl_other(axis),
                                      (sl_length_t)(chosen[i].key - chosen[j].key)))
                continue;
            tried++;
            join_t join = {.halves = {chosen[i].block, chosen[j].block}, .axis = axis};
            sl_block_t block = joined(self, &join);
            if (block.part_count > SL_MAX_BLOCK_PARTS || block.size[axis] > problem->board.high[axis])
                continue;
            double price = sl_block_price(self, &self->items[join.halves[0]], prices) +
                           sl_block_price(self, &self->items[join.halves[1]], prices);
            join.merit =
                price / area_of(block.size) * (1 - problem->tuning->block_part_cost * block.part_count);
            (void)SL_APPEND(joins, join);
        }
    }
}

/* Far quicker than sorting them all. */
static void drop_below_average(joins_t *joins, size_t enough)
{
    for (size_t before = SIZE_MAX; joins->count > 2 * enough && joins->count < before;) {
        double total = 0;
        before = joins->count;
        for (size_t i = 0; i < before; i++)
            total += joins->items[i].merit;
        double least = total / (double)before * (1 - 1e-9);
        joins->count = 0;
        for (size_t i = 0; i < before; i++)
            if (joins->items[i].merit >= least)
                joins->items[joins->count++] = joins->items[i];
    }
}

static bool is_known(const sl_blocks_t *self, const sl_block_t *block, size_t first)
{
    for (const sl_block_t *other = self->items + first; other < self->items + self->count; other++)
        if (other->hash == block->hash && other->size[SL_X] <= block->size[SL_X] &&
            other->size[SL_Y] <= block->size[SL_Y])
            return true;
    return false;
}

static void add_join(sl_blocks_t *self, const sl_problem_t *problem, const join_t *join, int *inventory)
{
    sl_block_t block = joined(self, join);
    if (is_known(self, &block, (size_t)problem->shape_count) ||
        !SL_RESERVE(&self->parts, self->parts.count + (size_t)block.part_count))
        return;
    block.first_part = (int)self->parts.count;
    sl_block_part_t *part = &self->parts.items[block.first_part];
    for (int half = 0; half < 2; half++) {
        const sl_block_t *source = &self->items[join->halves[half]];
        for (int i = 0; i < source->part_count; i++, part++) {
            *part = sl_block_parts(self, source)[i];
            part->offset[join->axis] += half * self->items[join->halves[0]].size[join->axis];
        }
    }
    if (sl_block_is_in_inventory(self, &block, inventory) && SL_APPEND(self, block))
        self->parts.count += (size_t)block.part_count;
}

void sl_blocks_grow(sl_blocks_t *self, const sl_problem_t *problem, const double *prices, int most,
                    sl_budget_t *budget)
{
    ranked_t *chosen = sl_array_new(self->count, sizeof *chosen);
    int *inventory = sl_inventory_new(problem);
    size_t count = 0;
    for (size_t i = 0; chosen && inventory && i < self->count; i++) {
        const sl_block_t *block = &self->items[i];
        if (block->size[SL_X] <= problem->board.high[SL_X] && block->size[SL_Y] <= problem->board.high[SL_Y])
            chosen[count++] = (ranked_t){-sl_block_price(self, block, prices) / area_of(block->size), (int)i};
    }
    joins_t joins = {0};
    if (count > 0) {
        qsort(chosen, count, sizeof *chosen, by_key);
        for (sl_axis_t axis = SL_X; axis <= SL_Y; axis++)
            list_joins(self, problem, prices, chosen, SL_MIN(count, MAX_JOINED), axis, &joins);
    }
    sl_budget_spend(budget, 300 * (int64_t)count + 30 * (int64_t)joins.count);
    drop_below_average(&joins, SPARE_JOINS * (size_t)most);
    if (joins.count > 0)
        qsort(joins.items, joins.count, sizeof *joins.items, best_first);
    size_t end = self->count + (size_t)most;
    for (size_t i = 0; i < joins.count && self->count < end; i++)
        add_join(self, problem, &joins.items[i], inventory);
    sl_budget_spend(budget, 150 * (int64_t)joins.count);
    free(joins.items);
    free(inventory);
    free(chosen);
}
