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

typedef __m512 reals_t;

static inline reals_t reals_load(const float *numbers)
{
    return _mm512_load_ps(numbers);
}

static inline reals_t reals_splat(float number)
{
    return _mm512_set1_ps(number);
}

static inline reals_t reals_add(reals_t a, reals_t b)
{
    return _mm512_add_ps(a, b);
}

static inline reals_t reals_sub(reals_t a, reals_t b)
{
    return _mm512_sub_ps(a, b);
}

static inline reals_t reals_mul(reals_t a, reals_t b)
{
    return _mm512_mul_ps(a, b);
}

static inline reals_t reals_max(reals_t a, reals_t b)
{
    return _mm512_max_ps(a, b);
}

static inline reals_t reals_min(reals_t a, reals_t b)
{
    return _mm512_min_ps(a, b);
}

static inline unsigned reals_at_most(reals_t a, reals_t b)
{
    return _mm512_cmp_ps_mask(a, b, _CMP_LE_OQ);
}

static inline reals_t reals_if_below(reals_t a, reals_t b, reals_t value)
{
    return _mm512_maskz_mov_ps(_mm512_cmp_ps_mask(a, b, _CMP_LT_OQ), value);
}

static inline reals_t reals_look_up(const float *table, reals_t places)
{
    return _mm512_i32gather_ps(_mm512_cvttps_epi32(places), table, sizeof *table);
}

#include "core/kernel/kernel_loops.h"
#include "core/kernel/screen_loop.h"

const sl_kernel_t sl_kernel_avx512 = {"avx512", join, join_tile, chain, raise_to, screen};
