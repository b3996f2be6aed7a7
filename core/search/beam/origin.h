/* What a saw's limits on strips and cuts mean for a corner search: each panel knows the stage that made it.
 */
#ifndef SL_CORE_SEARCH_BEAM_ORIGIN_H
#define SL_CORE_SEARCH_BEAM_ORIGIN_H

#include "core/search/beam/blocks.h"

enum { SL_NUMBERED_STAGES = SL_MAX_LIMITED_STAGES + 2 };

typedef struct {
    int stage;           /* from 1; true only for those with limits */
    int cuts_left;       /* of that stage, in this panel */
    bool is_followed[2]; /* by a further strip of that stage, on each axis */
} sl_origin_t;

typedef struct {
    sl_axis_t first_axis;
    sl_strip_limits_t stages[SL_NUMBERED_STAGES + 1]; /* from 1 */
} sl_stage_table_t;

sl_stage_table_t sl_stage_table_of(const sl_rules_t *rules);

static inline sl_origin_t sl_origin_of_board(const sl_stage_table_t *table)
{
    return (sl_origin_t){.stage = 1, .cuts_left = table->stages[1].cuts};
}

/* Makes it the origin of the parts of a panel of that size, if the saw may cut the panel on the axis. */
bool sl_origin_cut(sl_origin_t *self, const sl_stage_table_t *table, const sl_length_t size[2],
                   sl_axis_t axis);

/* The further cuts of a stage that a block needs when it fills a panel which that stage made, or -1 if it
 * breaks a limit there. */
int sl_block_cuts(const sl_blocks_t *blocks, const sl_block_t *block, const sl_stage_table_t *table,
                  int stage);

#endif
