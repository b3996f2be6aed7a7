/* A defect may lie partly or wholly off its board. */
#ifndef SL_PROTO_JOB_CLIP_H
#define SL_PROTO_JOB_CLIP_H

#include "core/base/geometry.h"

/* Moves each edge of rect that is further than reach from the board to that distance. */
static inline sl_rect_t sl_clip(sl_rect_t rect, const sl_length_t board[2], sl_length_t reach)
{
    for (sl_axis_t axis = SL_X; axis <= SL_Y; axis++) {
        rect.low[axis] = SL_MIN(SL_MAX(rect.low[axis], -reach), board[axis] + reach);
        rect.high[axis] = SL_MIN(SL_MAX(rect.high[axis], -reach), board[axis] + reach);
    }
    return rect;
}

#endif
