/* Recovers from a layout the cuts that a dense pass needs to find it again. */
#ifndef SL_CORE_SEARCH_LOCAL_GUIDE_CUTS_H
#define SL_CORE_SEARCH_LOCAL_GUIDE_CUTS_H

#include "core/search/local/searcher.h"

enum { SL_MAX_GUIDE_PANELS = 256 };

/* The panels that those cuts make. */
typedef struct {
    sl_rect_t panels[SL_MAX_GUIDE_PANELS];
    int count;
} sl_guide_cuts_t;

/* Adds the cuts to the searcher's lines, where those are not complete, and their panels to the list. Clear
 * wood needs no cuts, since the table fills it, but each such panel is parted too at the given odds. */
void sl_guide_cuts_trace(sl_guide_cuts_t *self, sl_searcher_t *searcher, const sl_panel_t *panel,
                         sl_stage_t stage, double parting_odds);

#endif
