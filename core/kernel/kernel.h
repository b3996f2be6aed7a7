/* The hot loops, once for each instruction set. All give the same results, to the bit. */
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

/* The shapes that a beam search may place next, by their sizes along the first stage's axis (0) and the other
 * (1), as shares of the board's. Arrays are aligned to, and as long as, a whole number of blocks. */
typedef struct {
    const float *size[2];
    const float *credit; /* minus infinity for a shape that has run out */
    int count;
} sl_candidates_t;

/* One place for a shape on the edge of a staircase; see core/search/beam/staircase.h. */
typedef struct {
    float least[2], most[2]; /* size that fits */
    float at[2];
    float low[2], high[2]; /* of the open strip and of the open row, which grow if need be */
    float end[2];          /* of the board */
    float useless[2];      /* a gap below this holds no shape */
    float row_gap_share;   /* of such a gap at the end of the open row, that counts as used up */
    float credit;          /* so far */
    float bucket_count, first_bucket;
    const float *thresholds; /* for each bucket */
} sl_place_t;

/* The share of the board that is used up once the open row reaches from the strip's low side to row_end. */
static inline float sl_place_used(const sl_place_t *place, float row_end, float strip_high, float row_high)
{
    float width = strip_high - place->low[0], height = row_high - place->low[1];
    float gap = strip_high - row_end, above = place->end[1] - row_high, beyond = place->end[0] - strip_high;
    float used = place->low[0] + width * place->low[1] + (row_end - place->low[0]) * height;
    used += gap < place->useless[0] ? gap * height * place->row_gap_share : 0;
    used += above < place->useless[1] ? above * width : 0;
    return used + (beyond < place->useless[0] ? beyond : 0);
}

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
    /* Lists the shapes that fit the place, and whose credit less the area used up beats their bucket's
     * threshold. Returns their number. */
    int (*screen)(const sl_candidates_t *shapes, const sl_place_t *place, int *passed);
} sl_kernel_t;

enum { SL_MAX_KERNELS = 3 };

/* Writes the kernels that this processor can run, the fastest last, and returns their number. */
int sl_kernels(const sl_kernel_t *kernels[SL_MAX_KERNELS]);

const sl_kernel_t *sl_kernel_best(void);

extern const sl_kernel_t sl_kernel_portable;
extern const sl_kernel_t sl_kernel_avx2;
extern const sl_kernel_t sl_kernel_avx512;

#endif
