/* The kernel's loops. Each kernel_*.c defines vector_t, its LANES, and these operations on it, then includes
 * this file: vector_load, vector_store, vector_splat, vector_add, vector_max and vector_differs. */
#ifndef SL_CORE_KERNEL_KERNEL_LOOPS_H
#define SL_CORE_KERNEL_KERNEL_LOOPS_H

#include "core/kernel/kernel.h"

static inline vector_t join_vector(vector_t best, const sl_halves_t *halves, int at)
{
    return vector_max(best, vector_add(vector_load(halves->first + at), vector_load(halves->second + at)));
}

/* Four vectors at a time hide the latency of max and share the loads of the pointers. */
static void join(sl_score_t *out, const sl_halves_t *halves, int count, int length)
{
    int at = 0;
    for (; at + 4 * LANES <= length; at += 4 * LANES) {
        sl_score_t *vectors[4] = {&out[at], &out[at + LANES], &out[at + 2 * LANES], &out[at + 3 * LANES]};
        vector_t a = vector_load(vectors[0]);
        vector_t b = vector_load(vectors[1]);
        vector_t c = vector_load(vectors[2]);
        vector_t d = vector_load(vectors[3]);
        for (int k = 0; k < count; k++) {
            a = join_vector(a, &halves[k], at);
            b = join_vector(b, &halves[k], at + LANES);
            c = join_vector(c, &halves[k], at + 2 * LANES);
            d = join_vector(d, &halves[k], at + 3 * LANES);
        }
        vector_store(vectors[0], a);
        vector_store(vectors[1], b);
        vector_store(vectors[2], c);
        vector_store(vectors[3], d);
    }
    for (; at < length; at += LANES) {
        vector_t best = vector_load(out + at);
        for (int k = 0; k < count; k++)
            best = join_vector(best, &halves[k], at);
        vector_store(out + at, best);
    }
}

/* Loads, not arithmetic, limit a join. Here each load serves three or four results, and all stay in
 * registers. */
static void join_tile(const sl_tile_t *out, const sl_tile_halves_t *halves, int count, int length)
{
    for (int at = 0; at < length; at += LANES) {
        vector_t best[SL_TILE_FIRSTS][SL_TILE_SECONDS];
        for (int i = 0; i < SL_TILE_FIRSTS; i++)
            for (int j = 0; j < SL_TILE_SECONDS; j++)
                best[i][j] = vector_load(out->planes[i][j] + at);
        for (int k = 0; k < count; k++)
            for (int j = 0; j < SL_TILE_SECONDS; j++)
                for (int i = 0; i < SL_TILE_FIRSTS; i++)
                    best[i][j] = join_vector(best[i][j],
                                             &(sl_halves_t){halves[k].firsts[i], halves[k].seconds[j]}, at);
        for (int i = 0; i < SL_TILE_FIRSTS; i++)
            for (int j = 0; j < SL_TILE_SECONDS; j++)
                vector_store(out->planes[i][j] + at, best[i][j]);
    }
}

static inline vector_t chain_vector(vector_t best, sl_score_t first, vector_t rest)
{
    return vector_max(best, vector_add(vector_splat(first), rest));
}

/* Finishes the vector at column of up to four rows, given that the rows after them are finished. The rows
 * share each load, and then pass their results on in registers. */
static inline void chain_four(sl_score_t *scores, const int *rows, int last_row, int column)
{
    sl_score_t *row[4];
    for (int r = 0; r < 4; r++)
        row[r] = scores + rows[last_row >= r ? last_row - r : 0];
    vector_t a = vector_load(row[0] + column);
    vector_t b = vector_load(row[1] + column);
    vector_t c = vector_load(row[2] + column);
    vector_t d = vector_load(row[3] + column);
    for (int k = column + LANES - 2; k > last_row; k--) {
        vector_t rest = vector_load(scores + rows[k] + column);
        a = chain_vector(a, row[0][k], rest);
        b = chain_vector(b, row[1][k], rest);
        c = chain_vector(c, row[2][k], rest);
        d = chain_vector(d, row[3][k], rest);
    }
    if (last_row >= 1) {
        b = chain_vector(b, row[1][last_row], a);
        if (last_row >= 2) {
            c = chain_vector(chain_vector(c, row[2][last_row], a), row[2][last_row - 1], b);
            if (last_row >= 3) {
                d = chain_vector(chain_vector(d, row[3][last_row], a), row[3][last_row - 1], b);
                vector_store(row[3] + column, chain_vector(d, row[3][last_row - 2], c));
            }
            vector_store(row[2] + column, c);
        }
        vector_store(row[1] + column, b);
    }
    vector_store(row[0] + column, a);
}

/* An interval is a first part, which need not be a chain itself, and a finished rest. */
static void chain(sl_score_t *scores, const sl_triangle_t *triangle)
{
    for (int column = triangle->lines - LANES; column + LANES > 2; column -= LANES)
        for (int last_row = column + LANES - 3; last_row >= 0; last_row -= 4)
            chain_four(scores, triangle->rows, last_row, column);
}

static bool raise_to(sl_score_t *out, const sl_score_t *offer, int length)
{
    bool rose = false;
    for (int at = 0; at < length; at += LANES) {
        vector_t before = vector_load(out + at);
        vector_t after = vector_max(before, vector_load(offer + at));
        vector_store(out + at, after);
        rose |= vector_differs(before, after);
    }
    return rose;
}

#endif
