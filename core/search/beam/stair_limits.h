/* What a saw's limits on strips and cuts, and its arbor, mean for a staircase. Level 1 is then stage 1. */
#ifndef SL_CORE_SEARCH_BEAM_STAIR_LIMITS_H
#define SL_CORE_SEARCH_BEAM_STAIR_LIMITS_H

#include "core/search/beam/stairs.h"

/* Where the first pocket from `from` on begins that can take a piece so wide, or INT64_MAX. */
sl_length_t sl_stairs_find_pocket(const sl_stair_rules_t *rules, sl_length_t from, sl_length_t width);

/* Counts the cuts that a new piece brings, and confines the bands to suit. `next` has just been opened up for
 * it. Returns false if it breaks a limit. */
bool sl_stairs_confine(const sl_stair_rules_t *rules, const sl_stairs_t *before, sl_level_t level,
                       const sl_rect_t *piece, sl_stairs_t *next);

/* A cut that runs right through the strip above its own counts as that strip's stage, under other limits. */

/* Whether the open row is one cell that fills the strip, and has cuts in it. */
bool sl_stairs_cell_spans_strip(const sl_stairs_t *self);

/* Whether the open row fills the board's width, and has cuts in it. */
bool sl_stairs_row_spans_board(const sl_stair_rules_t *rules, const sl_stairs_t *self);

#endif
