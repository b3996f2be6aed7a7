/* Branching for wood with few defects. A node has a stack of empty panels. A child puts a block into a corner
 * of the top one, and cuts along the block's two free sides in either order, which leaves two new panels. A
 * child may also just cut the panel beside a defect. A
 * table of clear rectangles estimates what each panel will still yield. */
#ifndef SL_CORE_SEARCH_BEAM_CORNER_H
#define SL_CORE_SEARCH_BEAM_CORNER_H

#include "core/search/beam/beam.h"
#include "core/table/table_set.h"

typedef struct sl_corner sl_corner_t;

/* Whether the search can take the problem's defects and rules. */
bool sl_corner_applies(const sl_problem_t *problem);

/* Borrows its arguments. Give it prices before the first pass. NULL if memory is short. */
sl_corner_t *sl_corner_new(const sl_problem_t *problem, const sl_blocks_t *blocks,
                           const sl_table_set_t *tables);
void sl_corner_destroy(sl_corner_t **self);

/* One price for each piece, at or near those of the tables. A young node is credited with the share
 * `bonus_from` of its tolls. */
void sl_corner_set_prices(sl_corner_t *self, const double *prices, double bonus_from);

/* Runs one pass, and adds its best layout. */
void sl_corner_search(sl_corner_t *self, sl_beam_t *beam, sl_beam_pass_t pass, const sl_region_t *region,
                      sl_budget_t *budget, sl_layout_t *layout);

#endif
