#include "core/search/auto/exact_search.h"

#include <stdlib.h>
#include <string.h>

#include "core/base/array.h"
#include "core/model/grid.h"

enum { FIRST_SLOTS = 1 << 10, MAX_SLOTS = 1 << 20, MAX_WAYS = 1 << 19, NONE = -1 };

/* Copies of the counted pieces, in bit fields that each end in a guard bit. */
typedef uint64_t usage_t;

/* One way to fill a node: nothing, one piece, or a way for each half. */
typedef struct {
    sl_worth_t worth;
    usage_t usage;
    const sl_shape_t *shape;
    int halves[2];
    sl_length_t offset[2]; /* of the second half from the first */
} way_t;

typedef struct {
    way_t *items;
    size_t count;
    size_t capacity;
} ways_t;

/* A node's ways that are worth at least need, the best first. */
typedef struct {
    uint64_t key; /* 0 in a free slot */
    sl_worth_t need;
    int first;
    int count;
} memo_t;

typedef struct {
    sl_searcher_t *searcher;
    const sl_graph_t *graph;
    usage_t *units; /* one copy of each piece, or 0 if it is not counted */
    usage_t guards;
    usage_t headroom; /* added to a usage, it carries into the guard of any piece that is overdrawn */
    int bits;
    memo_t *slots;
    size_t slot_count;
    size_t memo_count;
    ways_t ways;   /* of finished nodes */
    ways_t drafts; /* of the nodes on the recursion's path */
    bool failed;
} exact_search_t;

static memo_t *find_slot(const exact_search_t *self, uint64_t key)
{
    size_t slot = sl_mix(key) % self->slot_count;
    while (self->slots[slot].key != 0 && self->slots[slot].key != key)
        slot = (slot + 1) % self->slot_count;
    return &self->slots[slot];
}

static bool grow_memo(exact_search_t *self)
{
    memo_t *old = self->slots;
    size_t old_count = self->slot_count;
    size_t count = SL_MAX(4 * old_count, FIRST_SLOTS);
    memo_t *slots = count <= MAX_SLOTS && sl_budget_left(self->searcher->budget) > 50 * (int64_t)count
                        ? sl_array_new(count, sizeof *slots)
                        : NULL;
    if (!slots)
        return false;
    self->slots = slots;
    self->slot_count = count;
    for (size_t i = 0; i < old_count; i++)
        if (old[i].key != 0)
            *find_slot(self, old[i].key) = old[i];
    free(old);
    return true;
}

static uint64_t key_of(const sl_dense_node_t *node)
{
    uint64_t key = (uint64_t)sl_stage_layer(node->stage);
    for (int axis = 0; axis < 2; axis++)
        key = (key * SL_MAX_SUMS + (uint64_t)node->low[axis]) * SL_MAX_SUMS + (uint64_t)node->high[axis];
    return key;
}

static bool beats(const exact_search_t *self, const way_t *a, const way_t *b)
{
    return a->worth >= b->worth && (((b->usage | self->guards) - a->usage) & self->guards) == self->guards;
}

/* The node's drafts start at first. A way that uses no counted piece raises the need: nothing below it
 * matters. */
static void draft(exact_search_t *self, size_t first, const way_t *way, sl_worth_t *need)
{
    ways_t *drafts = &self->drafts;
    if (way->worth < *need || ((way->usage + self->headroom) & self->guards) != 0)
        return;
    self->failed |= !sl_budget_spend(self->searcher->budget, 5 + 2 * (int64_t)(drafts->count - first));
    size_t kept = first;
    for (size_t i = first; i < drafts->count; i++) {
        if (beats(self, &drafts->items[i], way))
            return;
        if (!beats(self, way, &drafts->items[i]))
            drafts->items[kept++] = drafts->items[i];
    }
    drafts->count = kept;
    self->failed |= !SL_APPEND(drafts, *way);
    for (size_t i = drafts->count - 1; !self->failed && i > first && drafts->items[i - 1].worth < way->worth;
         i--) {
        drafts->items[i] = drafts->items[i - 1];
        drafts->items[i - 1] = *way;
    }
    if (way->usage == 0)
        *need = way->worth + 1;
}

static void draft_pieces(exact_search_t *self, const sl_dense_node_t *node, size_t first, sl_worth_t *need)
{
    const sl_problem_t *problem = self->searcher->problem;
    sl_region_t region = sl_graph_region(self->graph, node);
    sl_defects_t defects = sl_defects_within(self->searcher->defects, &region.rect);
    bool may_trim = defects.count == 0 || sl_rules_may_cut_defects(&problem->rules);
    draft(self, first, &(way_t){.halves = {NONE, NONE}}, need);
    for (const sl_shape_t *shape = problem->shapes; shape < problem->shapes + problem->shape_count; shape++) {
        if (shape->worth < *need || sl_grid_count(shape, &region) == 0 ||
            !sl_defects_permit(defects, &region.rect, shape->allows))
            continue;
        way_t way = {shape->worth, self->units[shape->piece], shape, .halves = {NONE, NONE}};
        if (may_trim || (shape->size[SL_X] == sl_rect_size(&region.rect, SL_X) &&
                         shape->size[SL_Y] == sl_rect_size(&region.rect, SL_Y)))
            draft(self, first, &way, need);
    }
    self->failed |=
        !sl_budget_spend(self->searcher->budget, 100 + 3 * problem->shape_count + problem->defect_count);
}

static memo_t solve_node(exact_search_t *self, const sl_dense_node_t *node, sl_worth_t need);

static void draft_cut(exact_search_t *self, sl_axis_t axis, const sl_dense_node_t halves[2], size_t first,
                      sl_worth_t *need)
{
    sl_worth_t uppers[2] = {sl_graph_bound(self->graph, &halves[0]), sl_graph_bound(self->graph, &halves[1])};
    self->failed |= !sl_budget_spend(self->searcher->budget, 10);
    if (uppers[0] < 0 || uppers[1] < 0 || uppers[0] + uppers[1] < *need)
        return;
    memo_t low = solve_node(self, &halves[0], *need - uppers[1]);
    if (low.count == 0)
        return;
    memo_t high = solve_node(self, &halves[1], *need - self->ways.items[low.first].worth);
    const way_t *ways = self->ways.items;
    sl_region_t first_half = sl_graph_region(self->graph, &halves[0]);
    for (int a = low.first; a < low.first + low.count && !self->failed; a++) {
        for (int b = high.first; b < high.first + high.count && ways[a].worth + ways[b].worth >= *need; b++) {
            way_t way = {ways[a].worth + ways[b].worth, ways[a].usage + ways[b].usage, .halves = {a, b}};
            way.offset[axis] = sl_rect_size(&first_half.rect, axis);
            self->searcher->budget->work += 2;
            draft(self, first, &way, need);
        }
    }
}

static void draft_all(exact_search_t *self, const sl_dense_node_t *node, size_t first, sl_worth_t need)
{
    draft_pieces(self, node, first, &need);
    sl_dense_node_t halves[2] = {*node};
    if (sl_stage_has_next(node->stage)) {
        halves[0].stage = sl_stage_next(node->stage);
        memo_t strip = solve_node(self, &halves[0], need);
        for (int i = 0; i < strip.count; i++)
            draft(self, first, &self->ways.items[strip.first + i], &need);
    }
    sl_worth_t most = sl_graph_bound(self->graph, node);
    for (sl_axis_t axis = SL_X; axis <= SL_Y; axis++) {
        if (!sl_stage_cuts_freely(node->stage, axis))
            continue;
        for (int line = node->low[axis] + 1;
             sl_graph_cut(self->graph, node, axis, line, halves) && need <= most && !self->failed; line++) {
            draft_cut(self, axis, halves, first, &need);
        }
    }
}

static memo_t solve_node(exact_search_t *self, const sl_dense_node_t *node, sl_worth_t need)
{
    sl_worth_t most = sl_graph_bound(self->graph, node);
    memo_t memo = {key_of(node), SL_MAX(need, 0), 0, 0};
    if (self->failed || most < memo.need)
        return memo;
    const memo_t *known = find_slot(self, memo.key);
    self->searcher->budget->work += 20;
    if (known->key != 0 && known->need <= memo.need)
        return *known;
    if (known->key != 0) /* Doubling the slack keeps a node from being done over and over. */
        memo.need = SL_MAX(SL_MIN(memo.need, known->need - (most - known->need)), 0);

    size_t first = self->drafts.count;
    draft_all(self, node, first, memo.need);
    size_t count = self->drafts.count - first;
    self->drafts.count = first;
    self->failed |= self->ways.count + count > MAX_WAYS ||
                    !SL_RESERVE(&self->ways, self->ways.count + count) ||
                    (2 * self->memo_count++ > self->slot_count && !grow_memo(self));
    if (self->failed)
        return memo;
    memo.first = (int)self->ways.count;
    memo.count = (int)count;
    for (size_t i = 0; i < count; i++)
        self->ways.items[self->ways.count++] = self->drafts.items[first + i];
    return *find_slot(self, memo.key) = memo;
}

static void lay(const exact_search_t *self, const way_t *way, const sl_length_t corner[2],
                sl_layout_t *layout)
{
    if (way->shape) {
        sl_layout_add(layout, way->shape, corner);
    } else if (way->worth > 0) {
        lay(self, &self->ways.items[way->halves[0]], corner, layout);
        lay(self, &self->ways.items[way->halves[1]],
            (sl_length_t[]){corner[SL_X] + way->offset[SL_X], corner[SL_Y] + way->offset[SL_Y]}, layout);
    }
}

/* Counts the pieces that the layout overdraws. Returns false if there are none. */
static bool count_overdrawn(exact_search_t *self, const sl_layout_t *layout)
{
    const sl_problem_t *problem = self->searcher->problem;
    bool any = false;
    sl_inventory_reset(self->searcher->inventory, problem, layout);
    for (size_t piece = 0; piece < problem->job->piece_count; piece++) {
        if (self->searcher->inventory[piece] >= 0)
            continue;
        any = true;
        usage_t quantity = (usage_t)problem->quantities[piece];
        int width = 1;
        while (quantity >> width != 0)
            width++;
        self->failed |= self->bits + width >= 64;
        if (self->failed)
            break;
        self->units[piece] = (usage_t)1 << self->bits;
        self->guards |= self->units[piece] << width;
        self->headroom |= (((usage_t)1 << width) - 1 - quantity) << self->bits;
        self->bits += width + 1;
    }
    return any;
}

sl_worth_t sl_exact_search(sl_searcher_t *searcher, const sl_graph_t *graph, sl_dense_node_t root,
                           sl_worth_t bound)
{
    exact_search_t self = {searcher, graph,
                           .units = sl_array_new(searcher->problem->job->piece_count, sizeof(usage_t))};
    sl_layout_t layout = {0};
    self.failed = !self.units || !grow_memo(&self) || !SL_RESERVE(&self.ways, FIRST_SLOTS);
    while (!self.failed) {
        memset(self.slots, 0, self.slot_count * sizeof *self.slots);
        self.memo_count = self.ways.count = 0;
        sl_worth_t to_beat = searcher->incumbent->worth;
        memo_t found = solve_node(&self, &root, to_beat + 1);
        if (self.failed)
            break;
        bound = found.count > 0 ? self.ways.items[found.first].worth : to_beat;
        if (found.count == 0)
            break;
        sl_layout_clear(&layout);
        lay(&self, &self.ways.items[found.first], searcher->problem->board.low, &layout);
        if (!count_overdrawn(&self, &layout)) {
            sl_incumbent_submit(searcher->incumbent, &layout, root.stage.axis, searcher->budget);
            break;
        }
    }
    sl_layout_free(&layout);
    free(self.units);
    free(self.slots);
    free(self.ways.items);
    free(self.drafts.items);
    return bound;
}
