/* Plain loops of a fixed length, which the compiler turns into NEON or whatever the target has. */
#include "core/kernel.h"

#include <string.h>

typedef struct {
    sl_score_t lanes[SL_BLOCK];
} block_t;

static inline block_t block_load(const sl_score_t *scores)
{
    block_t block;
    for (int i = 0; i < SL_BLOCK; i++)
        block.lanes[i] = scores[i];
    return block;
}

static inline void block_store(sl_score_t *scores, block_t block)
{
    for (int i = 0; i < SL_BLOCK; i++)
        scores[i] = block.lanes[i];
}

static inline block_t block_splat(sl_score_t score)
{
    block_t block;
    for (int i = 0; i < SL_BLOCK; i++)
        block.lanes[i] = score;
    return block;
}

static inline block_t block_add(block_t a, block_t b)
{
    for (int i = 0; i < SL_BLOCK; i++)
        a.lanes[i] += b.lanes[i];
    return a;
}

static inline block_t block_max(block_t a, block_t b)
{
    for (int i = 0; i < SL_BLOCK; i++)
        a.lanes[i] = a.lanes[i] > b.lanes[i] ? a.lanes[i] : b.lanes[i];
    return a;
}

static inline bool block_differs(block_t a, block_t b)
{
    return memcmp(a.lanes, b.lanes, sizeof a.lanes) != 0;
}

#include "core/kernel_loops.h"

const sl_kernel_t sl_kernel_portable = {"portable", join, chain, raise_to};
