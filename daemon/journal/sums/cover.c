/* Bentley's sweep: a line moves along x, and a segment tree over y knows how much of it is covered. */
#include "daemon/journal/sums/cover.h"

#include <errno.h>
#include <stdlib.h>

#include "core/base/array.h"

/* A rectangle's side, at which the line enters or leaves it. */
typedef struct {
    sl_length_t x, low, high;
    int change;
} side_t;

typedef struct {
    int rects; /* that cover all of the node's stretch, but not its parent's */
    sl_length_t covered;
} node_t;

typedef struct {
    sl_length_t *ys; /* in order, each once */
    node_t *nodes;   /* the children of n are 2n and 2n + 1 */
} tree_t;

static int by_x(const void *a, const void *b)
{
    return SL_COMPARE(((const side_t *)a)->x, ((const side_t *)b)->x);
}

static int by_length(const void *a, const void *b)
{
    return SL_COMPARE(*(const sl_length_t *)a, *(const sl_length_t *)b);
}

/* Returns the place of the last. */
static size_t sort_uniquely(sl_length_t *ys, size_t count)
{
    qsort(ys, count, sizeof *ys, by_length);
    size_t last = 0;
    for (size_t i = 1; i < count; i++)
        if (ys[i] != ys[last])
            ys[++last] = ys[i];
    return last;
}

/* Node n stretches from ys[first] to ys[last]. */
static void cross(const tree_t *tree, size_t n, size_t first, size_t last, const side_t *side)
{
    const sl_length_t low = tree->ys[first], high = tree->ys[last];
    node_t *node = &tree->nodes[n];
    if (side->high <= low || side->low >= high)
        return;
    if (side->low <= low && side->high >= high) {
        node->rects += side->change;
    } else {
        cross(tree, 2 * n, first, (first + last) / 2, side);
        cross(tree, 2 * n + 1, (first + last) / 2, last, side);
    }
    if (node->rects > 0)
        node->covered = high - low;
    else
        node->covered = last - first > 1 ? tree->nodes[2 * n].covered + tree->nodes[2 * n + 1].covered : 0;
}

static sl_area_t sweep(const tree_t *tree, size_t last_y, const side_t *sides, size_t count)
{
    sl_area_t area = 0;
    for (size_t i = 0; i + 1 < count; i++) {
        cross(tree, 1, 0, last_y, &sides[i]);
        area += (sl_area_t)tree->nodes[1].covered * (sides[i + 1].x - sides[i].x);
    }
    return area;
}

int sl_covered_area(const sl_rect_t *rects, size_t count, sl_area_t *out)
{
    side_t *sides = sl_array_new(2 * count, sizeof *sides);
    tree_t tree = {.ys = sl_array_new(2 * count, sizeof *tree.ys)};
    size_t last_y = 0;
    if (sides && tree.ys) {
        for (size_t i = 0; i < count; i++) {
            const sl_length_t low = tree.ys[2 * i] = rects[i].low[SL_Y];
            const sl_length_t high = tree.ys[2 * i + 1] = rects[i].high[SL_Y];
            sides[2 * i] = (side_t){rects[i].low[SL_X], low, high, 1};
            sides[2 * i + 1] = (side_t){rects[i].high[SL_X], low, high, -1};
        }
        qsort(sides, 2 * count, sizeof *sides, by_x);
        last_y = sort_uniquely(tree.ys, 2 * count);
        tree.nodes = sl_array_new(4 * last_y, sizeof *tree.nodes);
    }
    const int error = tree.nodes ? 0 : -ENOMEM;
    if (!error)
        *out = sweep(&tree, last_y, sides, 2 * count);
    free(sides);
    free(tree.ys);
    free(tree.nodes);
    return error;
}
