/* Exact lengths and axis-parallel rectangles. */
#ifndef SL_CORE_BASE_GEOMETRY_H
#define SL_CORE_BASE_GEOMETRY_H

#include <stdbool.h>
#include <stdint.h>

/* Millionths of the job's unit, so that six decimals are exact. */
typedef int64_t sl_length_t;
#define SL_UNIT INT64_C(1000000)

/* A cut "on" an axis fixes that coordinate: a cross cut is on x, a rip on y. */
typedef enum { SL_X, SL_Y } sl_axis_t;

typedef struct {
    sl_length_t low[2];
    sl_length_t high[2];
} sl_rect_t;

#define SL_MIN(a, b) ((a) < (b) ? (a) : (b))
#define SL_MAX(a, b) ((a) > (b) ? (a) : (b))
#define SL_COMPARE(a, b) (((a) > (b)) - ((a) < (b)))

static inline int64_t sl_gcd(int64_t a, int64_t b)
{
    while (b != 0) {
        int64_t rest = a % b;
        a = b;
        b = rest;
    }
    return a;
}

static inline sl_axis_t sl_other(sl_axis_t axis)
{
    return axis == SL_X ? SL_Y : SL_X;
}

static inline sl_length_t sl_rect_size(const sl_rect_t *rect, sl_axis_t axis)
{
    return rect->high[axis] - rect->low[axis];
}

/* In square millionths, which overflow 64 bits. */
static inline double sl_rect_area(const sl_rect_t *rect)
{
    return (double)sl_rect_size(rect, SL_X) * (double)sl_rect_size(rect, SL_Y);
}

static inline bool sl_rects_overlap_on(const sl_rect_t *a, const sl_rect_t *b, sl_axis_t axis)
{
    return a->low[axis] < b->high[axis] && b->low[axis] < a->high[axis];
}

/* Touching is not overlapping; a line that runs through the other's inside is. */
static inline bool sl_rects_overlap(const sl_rect_t *a, const sl_rect_t *b)
{
    return sl_rects_overlap_on(a, b, SL_X) && sl_rects_overlap_on(a, b, SL_Y);
}

/* Orders by the low edge on an axis. */
static inline int sl_rects_compare(const sl_rect_t *a, const sl_rect_t *b, sl_axis_t axis)
{
    return SL_COMPARE(a->low[axis], b->low[axis]);
}

/* The part of rect from low to high on one axis. */
static inline sl_rect_t sl_rect_slice(const sl_rect_t *rect, sl_axis_t axis, sl_length_t low,
                                      sl_length_t high)
{
    sl_rect_t slice = *rect;
    slice.low[axis] = low;
    slice.high[axis] = high;
    return slice;
}

#endif
