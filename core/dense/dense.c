#include "core/dense/dense.h"

#include <assert.h>
#include <errno.h>

#include "core/dense/dense_run.h"

/* With fewer lines between its corners, loading and storing a tile costs more than it saves. */
enum { MIN_TILE_LINES = 2 };

/* Outer lines, from first up to but not including end. */
typedef struct {
    int first;
    int end;
} range_t;

static sl_score_t *plane_of(const sl_dense_run_t *self, int low, int high)
{
    return self->dense->planes[sl_stage_layer(self->stage)][sl_dense_pair(low, high)];
}

static bool pay(sl_dense_run_t *self, sl_budget_t *budget)
{
    int64_t work = self->work + 10;
    self->work = 0;
    return sl_budget_spend(budget, work);
}

/* Makes the cuts that lie between all the lows and all the highs of a tile of planes. Returns their lines. */
static range_t cut_tile(sl_dense_run_t *self, range_t lows, range_t highs)
{
    range_t lines = {lows.end, highs.first};
    range_t none = {highs.end, highs.end};
    if (lows.end - lows.first < SL_TILE_FIRSTS || highs.end - highs.first < SL_TILE_SECONDS ||
        lines.end - lines.first < MIN_TILE_LINES || !sl_needs_outer_cuts(self->pass, self->stage, lows.end) ||
        plane_of(self, lows.end - 1, highs.first) == self->empty)
        return none;
    sl_tile_t tile;
    for (int i = 0; i < SL_TILE_FIRSTS; i++)
        for (int j = 0; j < SL_TILE_SECONDS; j++)
            tile.planes[i][j] = plane_of(self, lows.first + i, highs.first + j);
    int count = 0;
    for (int line = lines.first; line < lines.end; line++, count++) {
        for (int i = 0; i < SL_TILE_FIRSTS; i++)
            self->tile_halves[count].firsts[i] = plane_of(self, lows.first + i, line);
        for (int j = 0; j < SL_TILE_SECONDS; j++)
            self->tile_halves[count].seconds[j] = plane_of(self, line, highs.first + j);
    }
    self->kernel->join_tile(&tile, self->tile_halves, count, self->dense->triangle.cells);
    self->work += 4 * sl_join_work(count, self->dense->triangle.cells);
    return lines;
}

static void cut_outer(sl_dense_run_t *self, int low, int high, range_t done)
{
    bool rest_is_cut = sl_needs_outer_cuts(self->pass, self->stage, low + 1);
    int count = 0;
    for (int line = low + 1; line < high; line++) {
        line = line == done.first ? done.end : line;
        if (line == high)
            break;
        sl_halves_t halves = {plane_of(self, low, line), plane_of(self, line, high)};
        /* Taking off an empty strip is only worth trying one line at a time. */
        bool is_idle = (halves.first == self->empty && line > low + 1 && rest_is_cut) ||
                       (halves.second == self->empty && line < high - 1);
        self->halves[count] = halves;
        count += !is_idle;
    }
    self->kernel->join(plane_of(self, low, high), self->halves, count, self->dense->triangle.cells);
    self->work += sl_join_work(count, self->dense->triangle.cells) + high - low;
}

static void finish_plane(sl_dense_run_t *self, int low, int high, range_t done)
{
    const sl_triangle_t *triangle = &self->dense->triangle;
    sl_score_t *plane = plane_of(self, low, high);
    int layer = sl_stage_layer(self->stage);
    if (plane == self->empty ||
        (layer > 1 && plane == self->dense->planes[layer - 1][sl_dense_pair(low, high)]))
        return;
    if (sl_needs_outer_cuts(self->pass, self->stage, low))
        cut_outer(self, low, high, done);
    if (!sl_rules_may_cut_defects(&self->pass->problem->rules))
        sl_dense_bar_cuts(self, plane, low, high);
    if (sl_stage_is_limited(self->stage) && self->stage.axis != self->dense->inner)
        return;
    self->kernel->chain(plane, triangle);
    self->work += sl_chain_work(triangle->lines, triangle->cells);
    if (!sl_rules_may_cut_defects(&self->pass->problem->rules))
        sl_dense_bar_cuts(self, plane, low, high);
}

/* Solves every plane that starts at one of a few lines, given all that start above them. */
static bool solve_rows(sl_dense_run_t *self, range_t lows, sl_budget_t *budget)
{
    int count = self->outer->count;
    for (int low = lows.first; low < lows.end; low++) {
        for (int high = low + 1; high < count; high++) {
            self->dense->planes[sl_stage_layer(self->stage)][sl_dense_pair(low, high)] =
                sl_dense_seed(self, low, high);
            if (!pay(self, budget))
                return false;
        }
    }
    /* The short group of highs comes first, where there is no tile to lose. */
    range_t highs = {lows.first + 1, lows.first + 2 + (count - lows.first - 2) % SL_TILE_SECONDS};
    for (; highs.first < count; highs = (range_t){highs.end, highs.end + SL_TILE_SECONDS}) {
        range_t done = cut_tile(self, lows, highs);
        for (int low = lows.end - 1; low >= lows.first; low--) {
            for (int high = SL_MAX(highs.first, low + 1); high < highs.end; high++) {
                finish_plane(self, low, high, done);
                if (!pay(self, budget))
                    return false;
            }
        }
    }
    return true;
}

static bool solve_layer(sl_dense_run_t *self, sl_budget_t *budget)
{
    sl_dense_find_offsets(self);
    int end = self->outer->count - 1;
    for (int first = (end - 1) / SL_TILE_FIRSTS * SL_TILE_FIRSTS; first >= 0; first -= SL_TILE_FIRSTS)
        if (!solve_rows(self, (range_t){first, SL_MIN(first + SL_TILE_FIRSTS, end)}, budget))
            return false;
    return true;
}

static inline bool lines_ascend(const sl_cut_lines_t *lines)
{
    for (int i = 1; i < lines->count; i++)
        if (lines->at[i - 1] >= lines->at[i])
            return false;
    return lines->count >= 2;
}

/* The whole region's score is in range, and no first cut could raise it. */
static inline bool root_is_best(const sl_dense_t *self)
{
    sl_dense_node_t root = sl_dense_root(self);
    sl_score_t score = sl_dense_score(self, &root);
    for (sl_axis_t axis = SL_X; axis <= SL_Y; axis++) {
        for (int line = 1; sl_stage_cuts_freely(root.stage, axis) && line < root.high[axis]; line++) {
            sl_dense_node_t halves[2];
            sl_dense_node_cut(&root, axis, line, halves);
            if (sl_dense_score(self, &halves[0]) + sl_dense_score(self, &halves[1]) > score)
                return false;
        }
    }
    return score >= 0 && score < SL_SCORE_CEILING;
}

int sl_dense_solve(sl_dense_t *self, const sl_pass_t *pass, sl_budget_t *budget)
{
    assert(lines_ascend(&pass->lines[SL_X]) && lines_ascend(&pass->lines[SL_Y]));
    self->pass = *pass;
    self->inner = sl_dense_inner_axis(pass->stage, pass->lines[SL_X].count, pass->lines[SL_Y].count);
    self->outer = sl_other(self->inner);
    self->triangle = sl_triangle(pass->lines[self->inner].count, self->rows);
    sl_dense_run_t run = {
        self, pass, sl_kernel_best(), &pass->lines[self->inner], &pass->lines[self->outer], .work = 0};
    if (!sl_dense_allot(&run))
        return -ENOMEM;
    sl_dense_make_empty(&run);
    sl_dense_find_spans(&run);
    if (!sl_rules_may_cut_defects(&pass->problem->rules) && !sl_dense_find_barred(&run, budget))
        return -ETIMEDOUT;
    for (int layer = sl_first_layer(pass); layer <= sl_stage_layer(pass->stage); layer++) {
        run.stage = sl_layer_stage(pass, layer);
        if (!solve_layer(&run, budget))
            return -ETIMEDOUT;
    }
    assert(root_is_best(self));
    return 0;
}
