/* The dense search: every rectangle between some lines is a node of the AND/OR graph, and all are solved
 * exactly, smallest first. Clear ones come from the clean table, the others from the best cut on a line.
 *
 * The rectangles between two lines of the outer axis form a plane, with one cell for each interval on the
 * inner axis. An outer cut adds two whole planes, and inner cuts chain the intervals of one plane. */
#ifndef SL_CORE_DENSE_DENSE_H
#define SL_CORE_DENSE_DENSE_H

#include "core/dense/cut_lines.h"
#include "core/table/table_set.h"

typedef struct {
    const sl_problem_t *problem;
    const sl_table_set_t *tables;
    sl_defects_t defects;        /* within the lines */
    const sl_cut_lines_t *lines; /* one for each axis */
    sl_stage_t stage;
} sl_pass_t;

/* One thread's workspace, which holds the last pass until the next. All zero is a new one. */
typedef struct {
    sl_pass_t pass;
    sl_axis_t inner;
    sl_axis_t outer;
    int rows[SL_MAX_CUT_LINES];
    sl_triangle_t triangle;
    sl_score_t **planes[SL_MAX_LAYERS + 1]; /* by layer, then by pair of outer lines */
    void *memory;
    size_t bytes;
} sl_dense_t;

/* A rectangle, by the numbers of its lines, with the stages that it has left. */
typedef struct {
    int low[2];
    int high[2];
    sl_stage_t stage;
} sl_dense_node_t;

void sl_dense_free(sl_dense_t *self);

/* The axis with more lines fills the lanes best. Under a stage limit it is the last stage's axis, since most
 * of that stage's planes are then no piece's width and cost nothing. */
static inline sl_axis_t sl_dense_inner_axis(sl_stage_t stage, int x_lines, int y_lines)
{
    if (sl_stage_is_limited(stage))
        return sl_last_axis(stage);
    return x_lines >= y_lines ? SL_X : SL_Y;
}

/* The work that a pass would take, or SL_NEVER if it would take too much memory. */
int64_t sl_dense_cost(const sl_pass_t *pass);

/* Returns 0, -ETIMEDOUT or -ENOMEM. What the pass refers to must outlive its use. */
int sl_dense_solve(sl_dense_t *self, const sl_pass_t *pass, sl_budget_t *budget);

static inline sl_dense_node_t sl_dense_root(const sl_dense_t *self)
{
    const sl_cut_lines_t *lines = self->pass.lines;
    return (sl_dense_node_t){{0, 0}, {lines[SL_X].count - 1, lines[SL_Y].count - 1}, self->pass.stage};
}

static inline int sl_dense_pair(int low, int high)
{
    return high * (high - 1) / 2 + low;
}

/* Negative if the saw may not cut along one of the node's high edges. */
static inline sl_score_t sl_dense_score(const sl_dense_t *self, const sl_dense_node_t *node)
{
    const sl_score_t *plane = self->planes[sl_stage_layer(node->stage)]
                                          [sl_dense_pair(node->low[self->outer], node->high[self->outer])];
    return plane[self->rows[node->low[self->inner]] + node->high[self->inner]];
}

static inline sl_region_t sl_dense_region(const sl_dense_t *self, const sl_dense_node_t *node)
{
    sl_region_t region = {.stage = node->stage};
    for (int axis = 0; axis < 2; axis++) {
        region.rect.low[axis] = self->pass.lines[axis].at[node->low[axis]];
        region.rect.high[axis] = self->pass.lines[axis].at[node->high[axis]];
    }
    return region;
}

static inline void sl_dense_node_cut(const sl_dense_node_t *node, sl_axis_t axis, int line,
                                     sl_dense_node_t halves[2])
{
    halves[0] = halves[1] = *node;
    halves[0].high[axis] = line;
    halves[1].low[axis] = line;
}

/* Whether the grade's table may fill wood of its grade. If not, its cuts could cross a defect that the pieces
 * allow but the saw does not, and only a single piece of just the right size will do. */
static inline bool sl_grade_table_may_tile(const sl_grade_table_t *grade_table, const sl_problem_t *problem)
{
    return grade_table->grade == 0 || sl_rules_may_cut_defects(&problem->rules);
}

#endif
