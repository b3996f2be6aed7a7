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

typedef __m256 reals_t;

static inline reals_t reals_load(const float *numbers)
{
    return _mm256_load_ps(numbers);
}

static inline reals_t reals_splat(float number)
{
    return _mm256_set1_ps(number);
}

static inline reals_t reals_add(reals_t a, reals_t b)
{
    return _mm256_add_ps(a, b);
}

static inline reals_t reals_sub(reals_t a, reals_t b)
{
    return _mm256_sub_ps(a, b);
}

static inline reals_t reals_mul(reals_t a, reals_t b)
{
    return _mm256_mul_ps(a, b);
}

static inline reals_t reals_max(reals_t a, reals_t b)
{
    return _mm256_max_ps(a, b);
}

static inline reals_t reals_min(reals_t a, reals_t b)
{
    return _mm256_min_ps(a, b);
}

static inline unsigned reals_at_most(reals_t a, reals_t b)
{
    return (unsigned)_mm256_movemask_ps(_mm256_cmp_ps(a, b, _CMP_LE_OQ));
}

static inline reals_t reals_if_below(reals_t a, reals_t b, reals_t value)
{
    return _mm256_and_ps(_mm256_cmp_ps(a, b, _CMP_LT_OQ), value);
}

static inline reals_t reals_look_up(const float *table, reals_t places)
{
    return _mm256_i32gather_ps(table, _mm256_cvttps_epi32(places), sizeof *table);
}

#include "core/kernel/kernel_loops.h"
#include "core/kernel/screen_loop.h"

const sl_kernel_t sl_kernel_avx2 = {"avx2", join, join_tile, chain, raise_to, screen};
