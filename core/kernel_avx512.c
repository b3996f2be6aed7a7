#include "core/kernel.h"

#include <immintrin.h>

typedef __m512i block_t;

static inline block_t block_load(const sl_score_t *scores)
{
    return _mm512_load_si512(scores);
}

static inline void block_store(sl_score_t *scores, block_t block)
{
    _mm512_store_si512(scores, block);
}

static inline block_t block_splat(sl_score_t score)
{
    return _mm512_set1_epi32(score);
}

static inline block_t block_add(block_t a, block_t b)
{
    return _mm512_add_epi32(a, b);
}

static inline block_t block_max(block_t a, block_t b)
{
    return _mm512_max_epi32(a, b);
}

static inline bool block_differs(block_t a, block_t b)
{
    return _mm512_cmpneq_epi32_mask(a, b) != 0;
}

#include "core/kernel_loops.h"

const sl_kernel_t sl_kernel_avx512 = {"avx512", join, chain, raise_to};
