#include "core/kernel.h"

#include <immintrin.h>

typedef struct {
    __m256i low;
    __m256i high;
} block_t;

static inline block_t block_load(const sl_score_t *scores)
{
    const __m256i *vectors = (const __m256i *)scores;
    return (block_t){_mm256_load_si256(vectors), _mm256_load_si256(vectors + 1)};
}

static inline void block_store(sl_score_t *scores, block_t block)
{
    __m256i *vectors = (__m256i *)scores;
    _mm256_store_si256(vectors, block.low);
    _mm256_store_si256(vectors + 1, block.high);
}

static inline block_t block_splat(sl_score_t score)
{
    __m256i vector = _mm256_set1_epi32(score);
    return (block_t){vector, vector};
}

static inline block_t block_add(block_t a, block_t b)
{
    return (block_t){_mm256_add_epi32(a.low, b.low), _mm256_add_epi32(a.high, b.high)};
}

static inline block_t block_max(block_t a, block_t b)
{
    return (block_t){_mm256_max_epi32(a.low, b.low), _mm256_max_epi32(a.high, b.high)};
}

static inline bool block_differs(block_t a, block_t b)
{
    __m256i bits = _mm256_or_si256(_mm256_xor_si256(a.low, b.low), _mm256_xor_si256(a.high, b.high));
    return !_mm256_testz_si256(bits, bits);
}

#include "core/kernel_loops.h"

const sl_kernel_t sl_kernel_avx2 = {"avx2", join, chain, raise_to};
