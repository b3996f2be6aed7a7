#include "core/search/beam/origin.h"

static sl_axis_t axis_of(const sl_stage_table_t *table, int stage)
{
    return stage % 2 ? table->first_axis : sl_other(table->first_axis);
}

sl_stage_table_t sl_stage_table_of(const sl_rules_t *rules)
{
    sl_stage_table_t table = {.first_axis = rules->clear.starts[0].axis};
    for (int stage = 1; stage <= SL_NUMBERED_STAGES; stage++)
        table.stages[stage] = sl_rules_strip_limits(rules, stage, axis_of(&table, stage));
    return table;
}

/* Whether a panel may be left as a strip of the stage. */
static bool is_strip(const sl_stage_table_t *table, int stage, const sl_length_t size[2])
{
    sl_length_t width = size[axis_of(table, stage)];
    return table->stages[stage].least <= width && width <= table->stages[stage].most;
}

/* The last two numbers take turns, so that a number still tells the axis. */
bool sl_origin_cut(sl_origin_t *self, const sl_stage_table_t *table, const sl_length_t size[2],
                   sl_axis_t axis)
{
    if (axis != axis_of(table, self->stage)) {
        if (!is_strip(table, self->stage, size))
            return false;
        self->stage += self->stage < SL_NUMBERED_STAGES ? 1 : -1;
        self->cuts_left = table->stages[self->stage].cuts;
    }
    return self->cuts_left-- > 0;
}

/* Takes the block's cuts from the origin of the panel that it fills. */
static bool free_block(const sl_blocks_t *blocks, const sl_block_t *block, const sl_stage_table_t *table,
                       sl_origin_t *origin)
{
    if (block->part_count == 1)
        return is_strip(table, origin->stage, block->size);
    const sl_block_t *first = &blocks->items[block->halves[0]], *second = &blocks->items[block->halves[1]];
    sl_origin_t *halves =
        block->axis == axis_of(table, origin->stage) ? origin : &(sl_origin_t){.stage = origin->stage};
    if (!sl_origin_cut(halves, table, block->size, block->axis) || !free_block(blocks, first, table, halves))
        return false;
    sl_axis_t across = sl_other(block->axis);
    if (second->size[across] == block->size[across])
        return free_block(blocks, second, table, halves);
    sl_origin_t trimmed = *halves;
    return sl_origin_cut(&trimmed, table, second->size, across) &&
           free_block(blocks, second, table, &trimmed);
}

int sl_block_cuts(const sl_blocks_t *blocks, const sl_block_t *block, const sl_stage_table_t *table,
                  int stage)
{
    sl_origin_t origin = {.stage = stage, .cuts_left = SL_MAX_BLOCK_PARTS};
    return free_block(blocks, block, table, &origin) ? SL_MAX_BLOCK_PARTS - origin.cuts_left : -1;
}
