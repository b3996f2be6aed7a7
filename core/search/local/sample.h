/* Chooses a few promising lines where the complete ones are too many. */
#ifndef SL_CORE_SEARCH_LOCAL_SAMPLE_H
#define SL_CORE_SEARCH_LOCAL_SAMPLE_H

#include "core/search/local/searcher.h"

/* Layouts that the lines should reproduce, so that a pass can only gain on them and can mix them. */
typedef struct {
    sl_panel_t panels[2];
    int count;
} sl_guides_t;

/* Sets the searcher's lines for the region, to cost about as much as size lines on each axis. */
void sl_sample_lines(sl_searcher_t *searcher, const sl_table_set_t *tables, const sl_region_t *region,
                     const sl_guides_t *guides, int size);

/* Sets the searcher's lines to the defects' edges, or to at most size of them on each axis. */
void sl_sample_defect_edges(sl_searcher_t *searcher, const sl_region_t *region, int size);

#endif
