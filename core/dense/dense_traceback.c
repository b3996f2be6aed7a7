#include "core/dense/dense_traceback.h"

static bool trace_leaf(const sl_pass_t *pass, const sl_region_t *region, sl_defects_t defects,
                       sl_score_t score, sl_traceback_t *traceback)
{
    for (const sl_grade_table_t *grade_table = pass->tables->by_grade;
         grade_table < pass->tables->by_grade + pass->tables->grade_count; grade_table++) {
        if (!sl_defects_permit(defects, &region->rect, grade_table->grade))
            continue;
        if (sl_grade_table_may_tile(grade_table, pass->problem)) {
            if (sl_table_score(grade_table->table, region->stage, &region->rect) < score)
                continue;
            sl_traceback_table(traceback, grade_table, region);
            return true;
        }
        for (int i = 0; i < grade_table->count; i++) {
            const sl_item_t *item = &grade_table->items[i];
            if (item->score >= score && item->size[SL_X] == sl_rect_size(&region->rect, SL_X) &&
                item->size[SL_Y] == sl_rect_size(&region->rect, SL_Y)) {
                sl_traceback_piece(traceback, grade_table->shapes[i], region);
                return true;
            }
        }
    }
    return false;
}

static bool find_cut(const sl_dense_t *dense, const sl_dense_node_t *node, sl_axis_t axis,
                     sl_random_t *random, sl_dense_node_t halves[2])
{
    sl_score_t score = sl_dense_score(dense, node);
    int count = node->high[axis] - node->low[axis] - 1;
    int start = sl_random_below(random, count);
    for (int i = 0; i < count; i++) {
        sl_dense_node_cut(node, axis, node->low[axis] + 1 + (start + i) % count, halves);
        if (sl_dense_score(dense, &halves[0]) + sl_dense_score(dense, &halves[1]) >= score)
            return true;
    }
    return false;
}

static void trace_node(const sl_dense_t *dense, const sl_dense_node_t *node, sl_defects_t defects,
                       sl_traceback_t *traceback)
{
    sl_region_t region = sl_dense_region(dense, node);
    sl_score_t score = sl_dense_score(dense, node);
    if (score <= 0 || sl_traceback_defers(traceback, &region))
        return;
    traceback->work += 200 + 2 * defects.count;
    defects = sl_defects_within(defects, &region.rect);
    if (trace_leaf(&dense->pass, &region, defects, score, traceback))
        return;
    bool unstaged = !sl_stage_is_limited(node->stage);
    sl_axis_t axis = unstaged ? (sl_axis_t)sl_random_below(traceback->random, 2) : node->stage.axis;
    sl_dense_node_t halves[2];
    if (find_cut(dense, node, axis, traceback->random, halves) ||
        (unstaged && find_cut(dense, node, sl_other(axis), traceback->random, halves))) {
        int first = sl_random_below(traceback->random, 2);
        trace_node(dense, &halves[first], defects, traceback);
        trace_node(dense, &halves[1 - first], defects, traceback);
    } else if (sl_stage_has_next(node->stage)) {
        halves[0] = *node;
        halves[0].stage = sl_stage_next(node->stage);
        trace_node(dense, &halves[0], defects, traceback);
    }
}

void sl_dense_traceback(const sl_dense_t *dense, sl_traceback_t *traceback)
{
    sl_dense_node_t root = sl_dense_root(dense);
    trace_node(dense, &root, dense->pass.defects, traceback);
}
