/* Prints each kernel's add-and-max operations a nanosecond, and the most that its instructions can do in
 * registers. One line a kernel: name, join, tile, chain, screen, peak. Padding lanes do not count as
 * operations. Those of `screen` are shapes scored. */
#include <stdio.h>
#include <string.h>

#ifdef SL_X86_KERNELS
#include <immintrin.h>
#endif

#include "core/base/geometry.h"
#include "core/base/limits.h"
#include "core/base/random.h"
#include "core/kernel/kernel.h"

extern const sl_kernel_t sl_kernel_scalar;

/* The shape of a pass over 49 by 24 lines. */
enum {
    LINES = 49,
    HALVES = 8,
    CELLS = 1536 | SL_BLOCK,
    PLANES = 80,
    SHAPES = 320,
    BUCKETS = 64,
    TRIALS = 15,
    REPEATS = 200,
    PEAK_ROUNDS = 20000
};

typedef struct {
    _Alignas(64) sl_score_t planes[PLANES][CELLS];
    _Alignas(64) float shapes[3][SHAPES];
    sl_tile_t tile;
    sl_tile_halves_t tile_halves[HALVES];
    sl_halves_t halves[HALVES];
    int rows[LINES];
    sl_triangle_t triangle;
    const sl_kernel_t *kernel;
} bench_t;

/* Does some operations, and returns how many. */
typedef double (*load_t)(bench_t *bench);

static double join(bench_t *bench)
{
    for (int i = 0; i < REPEATS; i++)
        bench->kernel->join(bench->planes[1], bench->halves, HALVES, bench->triangle.cells);
    return (double)REPEATS * HALVES * LINES * (LINES - 1) / 2;
}

static double join_tile(bench_t *bench)
{
    for (int i = 0; i < REPEATS; i++)
        bench->kernel->join_tile(&bench->tile, bench->tile_halves, HALVES, bench->triangle.cells);
    return (double)REPEATS * HALVES * SL_TILE_FIRSTS * SL_TILE_SECONDS * LINES * (LINES - 1) / 2;
}

static double chain(bench_t *bench)
{
    for (int i = 0; i < REPEATS; i++)
        bench->kernel->chain(bench->planes[1], &bench->triangle);
    return (double)REPEATS * LINES * (LINES - 1) * (LINES - 2) / 6;
}

/* As in a search, most shapes fit and few of them pass. */
static double screen(bench_t *bench)
{
    float thresholds[BUCKETS];
    int passed[SHAPES];
    for (int i = 0; i < BUCKETS; i++)
        thresholds[i] = -0.002F;
    sl_candidates_t shapes = {{bench->shapes[0], bench->shapes[1]}, bench->shapes[2], SHAPES};
    sl_place_t place = {{0, 0},
                        {0.7F, 0.3F},
                        {0.3F, 0.5F},
                        {0.2F, 0.5F},
                        {0.5F, 0.7F},
                        {1, 1},
                        {0.05F, 0.05F},
                        1,
                        0.37F,
                        BUCKETS,
                        0,
                        thresholds};
    for (int i = 0; i < REPEATS; i++)
        bench->kernel->screen(&shapes, &place, passed);
    return (double)REPEATS * SHAPES;
}

static void draw_shapes(bench_t *bench)
{
    sl_random_t random = {1};
    for (int i = 0; i < SHAPES; i++) {
        for (int side = 0; side < 2; side++)
            bench->shapes[side][i] = (float)(0.05 + 0.3 * sl_random_unit(&random));
        bench->shapes[2][i] = bench->shapes[0][i] * bench->shapes[1][i];
    }
}

#ifdef SL_X86_KERNELS
/* Twelve independent chains keep every vector unit busy. The empty assembly hides the operands from the
 * compiler. */
#define PEAK(name, isa, vector, zero, add, max)                                                              \
    __attribute__((target(isa))) static double name(bench_t *bench)                                          \
    {                                                                                                        \
        (void)bench;                                                                                         \
        enum { CHAINS = 12 };                                                                                \
        vector a = zero();                                                                                   \
        vector best[CHAINS] = {a};                                                                           \
        for (int round = 0; round < PEAK_ROUNDS; round++) {                                                  \
            _Pragma("GCC unroll 12") for (int i = 0; i < CHAINS; i++)                                        \
            {                                                                                                \
                __asm__ volatile("" : "+v"(a), "+v"(best[i]));                                               \
                best[i] = max(best[i], add(a, a));                                                           \
            }                                                                                                \
        }                                                                                                    \
        return (double)PEAK_ROUNDS * CHAINS * sizeof(vector) / sizeof(sl_score_t);                           \
    }

PEAK(peak_avx2, "avx2", __m256i, _mm256_setzero_si256, _mm256_add_epi32, _mm256_max_epi32)
PEAK(peak_avx512, "avx512f", __m512i, _mm512_setzero_si512, _mm512_add_epi32, _mm512_max_epi32)
#endif

static double best_rate(bench_t *bench, load_t load)
{
    double best = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
        int64_t start = sl_now();
        double operations = load(bench);
        double rate = operations / (double)(sl_now() - start);
        best = SL_MAX(best, rate);
    }
    return best;
}

static double peak_rate(bench_t *bench)
{
#ifdef SL_X86_KERNELS
    if (bench->kernel == &sl_kernel_avx2)
        return best_rate(bench, peak_avx2);
    if (bench->kernel == &sl_kernel_avx512)
        return best_rate(bench, peak_avx512);
#endif
    (void)bench;
    return 0;
}

int main(void)
{
    static bench_t bench;
    bench.triangle = sl_triangle(LINES, bench.rows);
    memset(bench.planes, 0, sizeof bench.planes);
    draw_shapes(&bench);
    int used = 1;
    for (int i = 0; i < SL_TILE_FIRSTS; i++)
        for (int j = 0; j < SL_TILE_SECONDS; j++)
            bench.tile.planes[i][j] = bench.planes[used++];
    for (int k = 0; k < HALVES; k++) {
        for (int i = 0; i < SL_TILE_FIRSTS; i++)
            bench.tile_halves[k].firsts[i] = bench.planes[used++];
        for (int j = 0; j < SL_TILE_SECONDS; j++)
            bench.tile_halves[k].seconds[j] = bench.planes[used++];
    }
    for (size_t k = 0; k < HALVES; k++)
        bench.halves[k] = (sl_halves_t){bench.planes[2 + 2 * k], bench.planes[3 + 2 * k]};
    const sl_kernel_t *kernels[SL_MAX_KERNELS + 1] = {&sl_kernel_scalar};
    int count = 1 + sl_kernels(&kernels[1]);
    for (int k = 0; k < count; k++) {
        bench.kernel = kernels[k];
        printf("%s %.2f %.2f %.2f %.3f %.2f\n", k == 0 ? "scalar" : kernels[k]->name, best_rate(&bench, join),
               best_rate(&bench, join_tile), best_rate(&bench, chain), best_rate(&bench, screen),
               peak_rate(&bench));
    }
    return 0;
}
