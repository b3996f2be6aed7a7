#include "core/kernel/kernel.h"

#include <immintrin.h>

enum { LANES = 16 };

typedef __m512i vector_t;

static inline vector_t vector_load(const sl_score_t *scores)
{
    return _mm512_load_si512(scores);
}

static inline void vector_store(sl_score_t *scores, vector_t vector)
{
    _mm512_store_si512(scores, vector);
}

static inline vector_t vector_splat(sl_score_t score)
{
    return _mm512_set1_epi32(score);
}

static inline vector_t vector_add(vector_t a, vector_t b)
{
    return _mm512_add_epi32(a, b);
}

static inline vector_t vector_max(vector_t a, vector_t b)
{
    return _mm512_max_epi32(a, b);
}

static inline bool vector_differs(vector_t a, vector_t b)
{
    return _mm512_cmpneq_epi32_mask(a, b) != 0;
}

#include "core/kernel/kernel_loops.h"

const sl_kernel_t sl_kernel_avx512 = {"avx512", join, join_tile, chain, raise_to};
