/* The AND/OR graph that the exact search follows: rectangles with a bound on each, and the cuts between them.
 * It is that of a complete dense pass, or for a clear board that of the exact table. There a rectangle is
 * known by its size alone: its low corner is line 0, and its high lines count the table's sums. */
#ifndef SL_CORE_SEARCH_AUTO_GRAPH_H
#define SL_CORE_SEARCH_AUTO_GRAPH_H

#include "core/dense/dense.h"

typedef struct {
    const sl_dense_t *dense; /* or NULL for the table's graph */
    const sl_table_t *table;
    double scale; /* of scores to worth */
} sl_graph_t;

static inline sl_region_t sl_graph_region(const sl_graph_t *self, const sl_dense_node_t *node)
{
    if (self->dense)
        return sl_dense_region(self->dense, node);
    const sl_sums_t *sums = self->table->sums;
    return (sl_region_t){{{0, 0}, {sums[SL_X].at[node->high[SL_X]], sums[SL_Y].at[node->high[SL_Y]]}},
                         node->stage};
}

/* Negative if the saw cannot make that rectangle. */
static inline sl_worth_t sl_graph_bound(const sl_graph_t *self, const sl_dense_node_t *node)
{
    const sl_layer_t *layer = self->dense ? NULL : sl_table_layer(self->table, node->stage);
    sl_score_t score = self->dense ? sl_dense_score(self->dense, node)
                                   : layer->scores[sl_layer_offset(layer, SL_X, node->high[SL_X]) +
                                                   sl_layer_offset(layer, SL_Y, node->high[SL_Y])];
    return score < 0 ? -1 : (sl_worth_t)(score / self->scale);
}

/* Returns false if the line, and so any later one, is past those that are worth a cut. */
static inline bool sl_graph_cut(const sl_graph_t *self, const sl_dense_node_t *node, sl_axis_t axis, int line,
                                sl_dense_node_t halves[2])
{
    if (line >= node->high[axis])
        return false;
    sl_dense_node_cut(node, axis, line, halves);
    if (self->dense)
        return true;
    const sl_sums_t *sums = &self->table->sums[axis];
    halves[1].low[axis] = 0;
    halves[1].high[axis] = sl_sums_floor(sums, sums->at[node->high[axis]] - sums->at[line]);
    return line <= halves[1].high[axis];
}

#endif
