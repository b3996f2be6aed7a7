#include "core/kernel/kernel.h"

#include <immintrin.h>

enum { LANES = 8 };

typedef __m256i vector_t;

static inline vector_t vector_load(const sl_score_t *scores)
{
    return _mm256_load_si256((const vector_t *)scores);
}

static inline void vector_store(sl_score_t *scores, vector_t vector)
{
    _mm256_store_si256((vector_t *)scores, vector);
}

static inline vector_t vector_splat(sl_score_t score)
{
    return _mm256_set1_epi32(score);
}

static inline vector_t vector_add(vector_t a, vector_t b)
{
    return _mm256_add_epi32(a, b);
}

static inline vector_t vector_max(vector_t a, vector_t b)
{
    return _mm256_max_epi32(a, b);
}

static inline bool vector_differs(vector_t a, vector_t b)
{
    return _mm256_movemask_epi8(_mm256_cmpeq_epi32(a, b)) != -1;
}

#include "core/kernel/kernel_loops.h"

const sl_kernel_t sl_kernel_avx2 = {"avx2", join, join_tile, chain, raise_to};
