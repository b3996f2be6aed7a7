/* Exact areas of rectangles, and of the ground that several of them cover. */
#ifndef SL_DAEMON_JOURNAL_SUMS_COVER_H
#define SL_DAEMON_JOURNAL_SUMS_COVER_H

#include <stddef.h>

#include "core/base/geometry.h"

/* Square millionths. The largest board has 10^24 of them, which leaves room for 10^14 such boards. */
__extension__ typedef __int128 sl_area_t;
#define SL_SQUARE_UNIT (SL_UNIT * SL_UNIT)

static inline sl_area_t sl_exact_area(const sl_rect_t *rect)
{
    return (sl_area_t)sl_rect_size(rect, SL_X) * sl_rect_size(rect, SL_Y);
}

/* The area of the union of rectangles that are not empty. Returns 0 or -ENOMEM. */
int sl_covered_area(const sl_rect_t *rects, size_t count, sl_area_t *out);

#endif
