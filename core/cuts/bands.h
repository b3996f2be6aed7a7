/* Finds where a panel can be cut without harm to the pieces on it. */
#ifndef SL_CORE_CUTS_BANDS_H
#define SL_CORE_CUTS_BANDS_H

#include "core/model/defects.h"
#include "core/model/layout.h"

/* A panel with the pieces and defects on it. */
typedef struct {
    sl_rect_t rect;
    sl_spot_t *spots;
    size_t count;
    sl_defects_t defects;
} sl_panel_t;

/* Pieces that no cut on the axis can part, between the two closest cuts that the saw may make. */
typedef struct {
    sl_length_t low;
    sl_length_t high;
    sl_spot_t *spots;
    size_t count;
} sl_band_t;

/* Bands that a recursion over this many pieces may hold at once, when each level stacks its own. */
static inline size_t sl_bands_room(size_t spots)
{
    return 4 * spots + 16;
}

/* Where the next level of such a recursion may write. It overwrites a lone band: defects can make the saw
 * trim one group of pieces any number of times, and no room would be enough for that. */
static inline sl_band_t *sl_bands_after(sl_band_t *bands, size_t count)
{
    return count > 1 ? bands + count : bands;
}

/* Sorts the panel's pieces along the axis, writes its bands in order, and returns their number. */
size_t sl_bands_find(const sl_problem_t *problem, const sl_panel_t *panel, sl_axis_t axis, sl_band_t *bands);

/* The part of the panel that holds the bands from first to last. */
sl_panel_t sl_bands_panel(const sl_panel_t *panel, sl_axis_t axis, const sl_band_t *first,
                          const sl_band_t *last);

/* The smallest rectangle around some pieces, of which there is at least one. */
sl_rect_t sl_spots_hull(const sl_spot_t *spots, size_t count);

#endif
