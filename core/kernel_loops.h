/* The kernel's loops. Each kernel_*.c defines block_t and these operations on it, then includes this file:
 * block_load, block_store, block_splat, block_add, block_max and block_differs. */
#ifndef SL_CORE_KERNEL_LOOPS_H
#define SL_CORE_KERNEL_LOOPS_H

#include "core/kernel.h"

static inline block_t join_block(block_t best, const sl_halves_t *halves, int at)
{
    return block_max(best, block_add(block_load(halves->first + at), block_load(halves->second + at)));
}

/* Four blocks at a time hide the latency of max and share the loads of the pointers. */
static void join(sl_score_t *out, const sl_halves_t *halves, int count, int length)
{
    int at = 0;
    for (; at + 4 * SL_BLOCK <= length; at += 4 * SL_BLOCK) {
        sl_score_t *blocks[4] = {&out[at], &out[at + SL_BLOCK], &out[at + 2 * SL_BLOCK],
                                 &out[at + 3 * SL_BLOCK]};
        block_t a = block_load(blocks[0]);
        block_t b = block_load(blocks[1]);
        block_t c = block_load(blocks[2]);
        block_t d = block_load(blocks[3]);
        for (int k = 0; k < count; k++) {
            a = join_block(a, &halves[k], at);
            b = join_block(b, &halves[k], at + SL_BLOCK);
            c = join_block(c, &halves[k], at + 2 * SL_BLOCK);
            d = join_block(d, &halves[k], at + 3 * SL_BLOCK);
        }
        block_store(blocks[0], a);
        block_store(blocks[1], b);
        block_store(blocks[2], c);
        block_store(blocks[3], d);
    }
    for (; at < length; at += SL_BLOCK) {
        block_t best = block_load(out + at);
        for (int k = 0; k < count; k++)
            best = join_block(best, &halves[k], at);
        block_store(out + at, best);
    }
}

static inline block_t chain_block(block_t best, sl_score_t first, block_t rest)
{
    return block_max(best, block_add(block_splat(first), rest));
}

/* Finishes the block at column of up to four rows, given that the rows after them are finished. The rows
 * share each load, and then pass their results on in registers. */
static inline void chain_four(sl_score_t *scores, const int *rows, int last_row, int column)
{
    sl_score_t *row[4];
    for (int r = 0; r < 4; r++)
        row[r] = scores + rows[last_row >= r ? last_row - r : 0];
    block_t a = block_load(row[0] + column);
    block_t b = block_load(row[1] + column);
    block_t c = block_load(row[2] + column);
    block_t d = block_load(row[3] + column);
    for (int k = column + SL_BLOCK - 2; k > last_row; k--) {
        block_t rest = block_load(scores + rows[k] + column);
        a = chain_block(a, row[0][k], rest);
        b = chain_block(b, row[1][k], rest);
        c = chain_block(c, row[2][k], rest);
        d = chain_block(d, row[3][k], rest);
    }
    if (last_row >= 1) {
        b = chain_block(b, row[1][last_row], a);
        if (last_row >= 2) {
            c = chain_block(chain_block(c, row[2][last_row], a), row[2][last_row - 1], b);
            if (last_row >= 3) {
                d = chain_block(chain_block(d, row[3][last_row], a), row[3][last_row - 1], b);
                block_store(row[3] + column, chain_block(d, row[3][last_row - 2], c));
            }
            block_store(row[2] + column, c);
        }
        block_store(row[1] + column, b);
    }
    block_store(row[0] + column, a);
}

/* An interval is a first part, which need not be a chain itself, and a finished rest. */
static void chain(sl_score_t *scores, const sl_triangle_t *triangle)
{
    for (int column = triangle->lines - SL_BLOCK; column + SL_BLOCK > 2; column -= SL_BLOCK)
        for (int last_row = column + SL_BLOCK - 3; last_row >= 0; last_row -= 4)
            chain_four(scores, triangle->rows, last_row, column);
}

static bool raise_to(sl_score_t *out, const sl_score_t *offer, int length)
{
    bool rose = false;
    for (int at = 0; at < length; at += SL_BLOCK) {
        block_t before = block_load(out + at);
        block_t after = block_max(before, block_load(offer + at));
        block_store(out + at, after);
        rose |= block_differs(before, after);
    }
    return rose;
}

#endif
