/* What a beam search places in one step: a piece, or a few pieces that fill a rectangle well together. */
#ifndef SL_CORE_SEARCH_BEAM_BLOCKS_H
#define SL_CORE_SEARCH_BEAM_BLOCKS_H

#include "core/base/budget.h"
#include "core/model/layout.h"

enum { SL_MAX_BLOCK_PARTS = 6 };

typedef struct {
    const sl_shape_t *shape;
    sl_length_t offset[2];
} sl_block_part_t;

typedef struct {
    sl_length_t size[2];
    sl_worth_t worth;
    uint64_t hash; /* the sum of one number for each piece, so the same for the same pieces */
    int stages[2]; /* that it takes to free its pieces, by the axis of the first */
    int first_part, part_count;
    int halves[2]; /* of several pieces: two blocks side by side along the axis, the second no wider */
    sl_axis_t axis;
} sl_block_t;

/* Block i is the problem's shape i, and those of several pieces follow. */
typedef struct {
    sl_block_t *items;
    size_t count, capacity;
    struct {
        sl_block_part_t *items;
        size_t count, capacity;
    } parts;
} sl_blocks_t;

/* Starts with the shapes alone. Returns false if memory is short; free them either way. */
bool sl_blocks_init(sl_blocks_t *self, const sl_problem_t *problem);
void sl_blocks_free(sl_blocks_t *self);

/* Adds up to `most` blocks, by joining the best of those that there are. Prices are for each piece. */
void sl_blocks_grow(sl_blocks_t *self, const sl_problem_t *problem, const double *prices, int most,
                    sl_budget_t *budget);

static inline const sl_block_part_t *sl_block_parts(const sl_blocks_t *self, const sl_block_t *block)
{
    return &self->parts.items[block->first_part];
}

double sl_block_price(const sl_blocks_t *self, const sl_block_t *block, const double *prices);

static inline bool sl_block_is_in_inventory(const sl_blocks_t *self, const sl_block_t *block, int *inventory)
{
    const sl_block_part_t *parts = sl_block_parts(self, block);
    bool is_in_inventory = true;
    for (int i = 0; i < block->part_count; i++)
        is_in_inventory &= --inventory[parts[i].shape->piece] >= 0;
    for (int i = 0; i < block->part_count; i++)
        inventory[parts[i].shape->piece]++;
    return is_in_inventory;
}

/* Adds the cuts between its pieces, as it lies in the rectangle. */
void sl_block_add_cuts(const sl_blocks_t *self, const sl_block_t *block, const sl_rect_t *rect,
                       sl_layout_t *layout);

void sl_block_lay(const sl_blocks_t *self, const sl_block_t *block, const sl_length_t corner[2],
                  sl_layout_t *layout);

#endif
