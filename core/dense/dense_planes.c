#include "core/dense/dense_run.h"

#include "core/base/array.h"

#define MAX_BYTES ((size_t)48 << 20)

static sl_axis_t inner_axis(const sl_pass_t *pass)
{
    return sl_dense_inner_axis(pass->stage, pass->lines[SL_X].count, pass->lines[SL_Y].count);
}

/* The first stage on the outer axis cuts the region's whole width, so it needs only the planes that start at
 * the region's edge. Its others are just strips to add on. */
bool sl_needs_outer_cuts(const sl_pass_t *pass, sl_stage_t stage, int low)
{
    if (!sl_stage_is_limited(stage))
        return true;
    return stage.axis != inner_axis(pass) &&
           (low == 0 || sl_stage_layer(stage) < sl_stage_layer(pass->stage) - 1);
}

sl_plane_kind_t sl_plane_kind(const sl_pass_t *pass, sl_stage_t stage, int low, int high)
{
    sl_axis_t outer = sl_other(inner_axis(pass));
    const sl_cut_lines_t *lines = &pass->lines[outer];
    if (sl_stage_is_limited(stage) && sl_stage_layer(stage) == sl_stage_layer(pass->stage) &&
        stage.axis != outer && high - low < lines->count - 1)
        return SL_PLANE_EMPTY;
    if (!sl_rules_may_cut_defects(&pass->problem->rules))
        return SL_PLANE_OWN;
    if (sl_stage_has_next(stage) && stage.axis == outer && !sl_needs_outer_cuts(pass, stage, low) &&
        lines->complete)
        return SL_PLANE_BORROWED;
    sl_length_t width = lines->at[high] - lines->at[low];
    const sl_table_t *table = pass->tables->by_grade[0].table;
    if (!sl_stage_is_last(stage))
        return width >= table->sums[outer].at[1] ? SL_PLANE_OWN : SL_PLANE_EMPTY;
    sl_rect_t longest = {{0, 0}, {table->spec.extent[SL_X], table->spec.extent[SL_Y]}};
    longest.high[outer] = width;
    return sl_table_score(table, stage, &longest) > 0 ? SL_PLANE_OWN : SL_PLANE_EMPTY;
}

/* Counts the planes that take memory, and adds up the work. */
static size_t survey(const sl_pass_t *pass, int64_t *work)
{
    int inner = pass->lines[inner_axis(pass)].count;
    int outer = pass->lines[sl_other(inner_axis(pass))].count;
    int cells = sl_triangle(inner, NULL).cells;
    size_t planes = 0;
    for (int layer = sl_first_layer(pass); layer <= sl_stage_layer(pass->stage); layer++) {
        sl_stage_t stage = sl_layer_stage(pass, layer);
        for (int high = 1; high < outer; high++) {
            for (int low = 0; low < high; low++) {
                *work += 10;
                if (sl_plane_kind(pass, stage, low, high) != SL_PLANE_OWN)
                    continue;
                planes++;
                *work +=
                    sl_chain_work(inner, cells) + cells / 2 +
                    (sl_needs_outer_cuts(pass, stage, low) ? sl_join_work(3 + (high - low) / 3, cells) : 0);
            }
        }
    }
    return planes;
}

static void *carve(char *memory, size_t *used, size_t count, size_t item_size)
{
    void *part = memory ? memory + *used : NULL;
    *used += (count * item_size + 63) / 64 * 64;
    return part;
}

/* Returns the bytes needed. With no memory it only counts. */
static size_t carve_up(sl_dense_run_t *self, sl_score_t ***layers, char *memory, size_t planes)
{
    const sl_pass_t *pass = self->pass;
    size_t inner = (size_t)pass->lines[inner_axis(pass)].count;
    size_t outer = (size_t)pass->lines[sl_other(inner_axis(pass))].count;
    size_t cells = (size_t)sl_triangle((int)inner, NULL).cells;
    size_t used = 0;
    /* Row 0 starts at a negative offset, so something must lie before the first plane. */
    self->spans = carve(memory, &used, (size_t)pass->defects.count + 4, sizeof *self->spans);
    self->halves = carve(memory, &used, outer, sizeof *self->halves);
    self->tile_halves = carve(memory, &used, outer, sizeof *self->tile_halves);
    for (int layer = sl_first_layer(pass); layer <= sl_stage_layer(pass->stage); layer++)
        layers[layer] = carve(memory, &used, outer * outer / 2, sizeof(sl_score_t *));
    for (int g = 0; g < pass->tables->grade_count; g++) {
        self->offsets[g] = carve(memory, &used, cells, sizeof(int));
        self->limits[g] = carve(memory, &used, inner, sizeof(int));
    }
    self->barred = carve(memory, &used, !sl_rules_may_cut_defects(&pass->problem->rules) ? outer * cells : 0,
                         sizeof(sl_score_t));
    self->next_plane =
        carve(memory, &used, (planes + 1) * (size_t)sl_plane_stride((int)cells), sizeof(sl_score_t));
    return used;
}

int64_t sl_dense_cost(const sl_pass_t *pass)
{
    int64_t work = 0;
    sl_dense_run_t run = {.pass = pass};
    sl_score_t **layers[SL_MAX_LAYERS + 1];
    return carve_up(&run, layers, NULL, survey(pass, &work)) <= MAX_BYTES ? work : SL_NEVER;
}

bool sl_dense_allot(sl_dense_run_t *self)
{
    sl_dense_t *dense = self->dense;
    int64_t work = 0;
    size_t planes = survey(self->pass, &work);
    size_t bytes = carve_up(self, dense->planes, NULL, planes);
    if (bytes > MAX_BYTES)
        return false;
    if (bytes > dense->bytes) {
        sl_dense_free(dense);
        bytes = SL_MIN(2 * bytes, MAX_BYTES);
        dense->memory = sl_block_new(bytes);
        if (!dense->memory)
            return false;
        dense->bytes = bytes;
    }
    carve_up(self, dense->planes, dense->memory, planes);
    return true;
}

void sl_dense_free(sl_dense_t *self)
{
    sl_block_free(self->memory, self->bytes);
    self->memory = NULL;
    self->bytes = 0;
}
