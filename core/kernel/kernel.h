/* The hot loops, all of the form max(v, a + b), once for each instruction set. */
#ifndef SL_CORE_KERNEL_KERNEL_H
#define SL_CORE_KERNEL_KERNEL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Worth, scaled down if need be to fit a vector lane. */
typedef int32_t sl_score_t;

/* No plan's score reaches this. Its negative marks a rectangle that cannot exist: two of those add up without
 * overflow, and nothing added to one makes it 0. */
#define SL_SCORE_CEILING (INT32_C(1) << 30)
#define SL_IMPOSSIBLE (-SL_SCORE_CEILING)

/* Every array is aligned to, and as long as, a whole number of blocks. */
enum { SL_BLOCK = 16 };

typedef struct {
    const sl_score_t *first;
    const sl_score_t *second;
} sl_halves_t;

enum { SL_TILE_FIRSTS = 3, SL_TILE_SECONDS = 4 };

typedef struct {
    const sl_score_t *firsts[SL_TILE_FIRSTS];
    const sl_score_t *seconds[SL_TILE_SECONDS];
} sl_tile_halves_t;

typedef struct {
    sl_score_t *planes[SL_TILE_FIRSTS][SL_TILE_SECONDS];
} sl_tile_t;

/* Scores of the intervals between lines: from line i to line j at rows[i] + j, for i < j. The last line ends
 * a block, and a row starts with the block that holds its first interval; lanes before that are
 * SL_IMPOSSIBLE. */
typedef struct {
    const int *rows;
    int lines;
    int cells;
} sl_triangle_t;

/* An odd number of cache lines, so that planes which are read side by side do not compete for one set. */
static inline int sl_plane_stride(int cells)
{
    return cells | SL_BLOCK;
}

/* Writes the offsets of the rows, unless rows is NULL. */
sl_triangle_t sl_triangle(int lines, int *rows);

typedef struct {
    const char *name;
    /* out[i] = max(out[i], first[i] + second[i]) for each of the halves. */
    void (*join)(sl_score_t *out, const sl_halves_t *halves, int count, int length);
    /* The same for every first half with every second half, each pair into its own plane. */
    void (*join_tile)(const sl_tile_t *out, const sl_tile_halves_t *halves, int count, int length);
    /* Raises each interval to the best sum of intervals that make it up. */
    void (*chain)(sl_score_t *scores, const sl_triangle_t *triangle);
    /* out[i] = max(out[i], offer[i]). Returns whether any rose. */
    bool (*raise)(sl_score_t *out, const sl_score_t *offer, int length);
} sl_kernel_t;

enum { SL_MAX_KERNELS = 3 };

/* Writes the kernels that this processor can run, the fastest last, and returns their number. */
int sl_kernels(const sl_kernel_t *kernels[SL_MAX_KERNELS]);

const sl_kernel_t *sl_kernel_best(void);

extern const sl_kernel_t sl_kernel_portable;
extern const sl_kernel_t sl_kernel_avx2;
extern const sl_kernel_t sl_kernel_avx512;

#endif
