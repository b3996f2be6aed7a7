#include "core/dense/dense_traceback.h"

static bool harvest_leaf(const sl_pass_t *pass, const sl_region_t *region, sl_flaws_t flaws, sl_score_t score,
                         sl_harvest_t *harvest)
{
    for (const sl_menu_t *menu = pass->catalog->menus;
         menu < pass->catalog->menus + pass->catalog->menu_count; menu++) {
        if (!sl_flaws_permit(flaws, &region->rect, menu->grade))
            continue;
        if (sl_menu_may_tile(menu, pass->problem)) {
            if (sl_table_score(menu->table, region->stage, &region->rect) < score)
                continue;
            sl_harvest_table(harvest, menu, region);
            return true;
        }
        for (int i = 0; i < menu->count; i++) {
            const sl_item_t *item = &menu->items[i];
            if (item->score >= score && item->size[SL_X] == sl_rect_size(&region->rect, SL_X) &&
                item->size[SL_Y] == sl_rect_size(&region->rect, SL_Y)) {
                sl_harvest_piece(harvest, menu->shapes[i], region);
                return true;
            }
        }
    }
    return false;
}

static bool find_cut(const sl_dense_t *dense, const sl_node_t *node, sl_axis_t axis, sl_random_t *random,
                     sl_node_t halves[2])
{
    sl_score_t score = sl_dense_score(dense, node);
    int count = node->high[axis] - node->low[axis] - 1;
    int start = sl_random_below(random, count);
    for (int i = 0; i < count; i++) {
        sl_node_cut(node, axis, node->low[axis] + 1 + (start + i) % count, halves);
        if (sl_dense_score(dense, &halves[0]) + sl_dense_score(dense, &halves[1]) >= score)
            return true;
    }
    return false;
}

static void harvest_node(const sl_dense_t *dense, const sl_node_t *node, sl_flaws_t flaws,
                         sl_harvest_t *harvest)
{
    sl_region_t region = sl_dense_region(dense, node);
    sl_score_t score = sl_dense_score(dense, node);
    if (score <= 0 || sl_harvest_defers(harvest, &region))
        return;
    harvest->work += 200 + 2 * flaws.count;
    flaws = sl_flaws_within(flaws, &region.rect);
    if (harvest_leaf(&dense->pass, &region, flaws, score, harvest))
        return;
    bool unstaged = node->stage.left == SL_UNSTAGED;
    sl_axis_t axis = unstaged ? (sl_axis_t)sl_random_below(harvest->random, 2) : node->stage.axis;
    sl_node_t halves[2];
    if (find_cut(dense, node, axis, harvest->random, halves) ||
        (unstaged && find_cut(dense, node, sl_other(axis), harvest->random, halves))) {
        int first = sl_random_below(harvest->random, 2);
        harvest_node(dense, &halves[first], flaws, harvest);
        harvest_node(dense, &halves[1 - first], flaws, harvest);
    } else if (node->stage.left > 1) {
        halves[0] = *node;
        halves[0].stage = sl_stage_next(node->stage);
        harvest_node(dense, &halves[0], flaws, harvest);
    }
}

void sl_dense_harvest(const sl_dense_t *dense, sl_harvest_t *harvest)
{
    sl_node_t root = sl_dense_root(dense);
    harvest_node(dense, &root, dense->pass.flaws, harvest);
}
