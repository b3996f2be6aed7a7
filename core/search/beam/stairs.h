/* The geometry of a staircase: where a shape may go next, and where the cuts around it then lie.
 *
 * Level 1 cuts the board into strips, level 2 a strip into rows, level 3 a row into cells of one piece's
 * width, and level 4 trims the piece or separates several on top of each other. Only the last strip, its last
 * row and that row's last cell are open. The strip and the row grow with what is put in them, so their cuts
 * are found afresh at each step. "Along" is the axis of level 1, and "across" the other. */
#ifndef SL_CORE_SEARCH_BEAM_STAIRS_H
#define SL_CORE_SEARCH_BEAM_STAIRS_H

#include "core/model/defects.h"

typedef enum { SL_NEW_STRIP, SL_NEW_ROW, SL_NEW_CELL, SL_ON_TOP, SL_LEVELS } sl_level_t;

/* How a shape gets out of a defect's way. */
typedef enum { SL_IN_PLACE, SL_SLIDE_ALONG, SL_SLIDE_ACROSS, SL_SLIDE_STRIP, SL_SLIDES } sl_slide_t;

/* The open strip, or the open row. */
typedef struct {
    sl_length_t low;
    sl_length_t high;    /* where its cut lies if nothing is added */
    sl_length_t reach;   /* the furthest end of its closed parts */
    sl_length_t floor;   /* for its cut, from the limits on strips and waste */
    sl_length_t ceiling; /* from those too, and since the cuts between its parts grow with it */
} sl_open_band_t;

/* All zero is the empty board. */
typedef struct {
    sl_open_band_t strip, row;
    sl_length_t cell_low, cell_high;
    sl_length_t top;     /* of the last piece */
    int cuts[SL_LEVELS]; /* before the open part of each level, where the rules limit strips */
    bool is_held_open;   /* the strip is wider than its parts, so that the open cell does not span it */
} sl_stairs_t;

/* What stays the same throughout a pass. */
typedef struct {
    const sl_problem_t *problem;
    sl_axis_t along, across;
    int levels;           /* that the limit on stages allows */
    sl_length_t end[2];   /* of the board, along and across */
    sl_defects_t defects; /* sorted along */
    sl_length_t *reaches; /* how far along the defects up to each one reach */
    sl_strip_limits_t limits[SL_LEVELS];
    sl_length_t blades[SL_MAX_POCKETS + 1]; /* of an arbor, as the board is fed */
    int blade_count;
    int64_t work;
} sl_stair_rules_t;

/* Where the level would put a shape's low corner if no defect were in the way: along, and across. */
void sl_stairs_corner(const sl_stairs_t *self, sl_level_t level, sl_length_t at[2]);

typedef enum { SL_PLACED, SL_BLOCKED /* by a defect, so a slide may help */, SL_REFUSED } sl_placing_t;

sl_placing_t sl_stairs_add(sl_stair_rules_t *rules, const sl_stairs_t *self, sl_level_t level,
                           sl_slide_t slide, const sl_shape_t *shape, sl_stairs_t *out);

#endif
