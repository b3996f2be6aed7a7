#include "core/table/traceback.h"

#include "core/base/array.h"
#include "core/model/grid.h"

/* A cell of the table, and the region, at least as large, that its pattern goes into. */
typedef struct {
    sl_region_t region;
    int position[2];
} cell_t;

bool sl_traceback_defers(sl_traceback_t *self, const sl_region_t *region)
{
    if (self->ran_out)
        (void)SL_APPEND(self->pending, *region);
    return self->ran_out;
}

static bool defers_shape(sl_traceback_t *self, const sl_shape_t *shape, const sl_region_t *region)
{
    self->ran_out |= self->inventory[shape->piece] <= 0;
    return sl_traceback_defers(self, region);
}

void sl_traceback_piece(sl_traceback_t *self, const sl_shape_t *shape, const sl_region_t *region)
{
    if (defers_shape(self, shape, region))
        return;
    self->inventory[shape->piece]--;
    sl_layout_add(self->layout, shape, region->rect.low);
}

static sl_score_t score_at(const sl_table_t *table, const cell_t *cell, sl_axis_t axis, int position)
{
    const sl_layer_t *layer = sl_table_layer(table, cell->region.stage);
    sl_axis_t across = sl_other(axis);
    return layer->scores[sl_layer_offset(layer, axis, position) +
                         sl_layer_offset(layer, across, cell->position[across])];
}

/* A grid takes the fewest cuts, so it is preferred wherever it scores enough. */
static const sl_shape_t *find_grid(const sl_grade_table_t *grade_table, const cell_t *cell, sl_score_t score,
                                   sl_region_t *grid)
{
    *grid = cell->region;
    for (int axis = 0; axis < 2; axis++)
        grid->rect.high[axis] =
            grid->rect.low[axis] + grade_table->table->sums[axis].at[cell->position[axis]];
    for (int i = 0; i < grade_table->count; i++)
        if (sl_grid_count(grade_table->shapes[i], grid) * grade_table->items[i].score >= score)
            return grade_table->shapes[i];
    return NULL;
}

static void lay_grid(sl_traceback_t *self, const sl_shape_t *shape, const sl_region_t *grid,
                     const sl_region_t *region)
{
    if (defers_shape(self, shape, region))
        return;
    sl_region_t rest[2];
    int count = sl_grid_lay(self->layout, shape, grid, self->inventory, rest);
    self->ran_out = count > 0;
    while (count-- > 0) {
        /* What is left runs on to the region's own edges. */
        sl_axis_t across = sl_other(grid->stage.axis);
        if (!sl_stage_is_last(grid->stage))
            rest[count].rect.high[across] = region->rect.high[across];
        if (count == 0)
            rest[count].rect.high[grid->stage.axis] = region->rect.high[grid->stage.axis];
        sl_traceback_defers(self, &rest[count]);
    }
}

/* Tries the thinnest strips first, on both axes in turn, since most patterns start with one. */
static bool find_cut(sl_traceback_t *self, const sl_table_t *table, const cell_t *cell, sl_score_t score,
                     sl_axis_t *axis, int halves[2])
{
    bool open[2] = {true, true};
    open[sl_other(cell->region.stage.axis)] = !sl_stage_is_limited(cell->region.stage);
    for (halves[0] = 1; open[SL_X] || open[SL_Y]; halves[0]++) {
        self->work += 12;
        for (*axis = SL_X; *axis <= SL_Y; (*axis)++) {
            const sl_sums_t *sums = &table->sums[*axis];
            sl_length_t length = sums->at[cell->position[*axis]];
            open[*axis] = open[*axis] && sums->at[halves[0]] <= length / 2;
            if (!open[*axis])
                continue;
            halves[1] = sl_sums_floor(sums, length - sums->at[halves[0]]);
            sl_score_t first = score_at(table, cell, *axis, halves[0]);
            sl_score_t second = score_at(table, cell, *axis, halves[1]);
            if (first > 0 && second > 0 && first + second >= score)
                return true;
        }
    }
    return false;
}

/* With no cut along the axis, the cell is one strip of the next stage: the thinnest with the score. */
static void enter_next_stage(const sl_table_t *table, cell_t *cell, sl_score_t score)
{
    sl_axis_t axis = cell->region.stage.axis;
    while (score_at(table, cell, axis, cell->position[axis] - 1) >= score)
        cell->position[axis]--;
    cell->region.rect.high[axis] = cell->region.rect.low[axis] + table->sums[axis].at[cell->position[axis]];
    cell->region.stage = sl_stage_next(cell->region.stage);
}

static void lay_cell(sl_traceback_t *self, const sl_grade_table_t *grade_table, cell_t cell)
{
    const sl_table_t *table = grade_table->table;
    while (!sl_traceback_defers(self, &cell.region)) {
        sl_score_t score = score_at(table, &cell, SL_X, cell.position[SL_X]);
        if (score == 0)
            return;
        self->work += 50 + 4 * grade_table->count;
        sl_region_t grid;
        const sl_shape_t *shape = find_grid(grade_table, &cell, score, &grid);
        if (shape) {
            lay_grid(self, shape, &grid, &cell.region);
            return;
        }
        sl_axis_t axis;
        int halves[2];
        if (!find_cut(self, table, &cell, score, &axis, halves)) {
            if (!sl_stage_has_next(cell.region.stage))
                return;
            enter_next_stage(table, &cell, score);
            continue;
        }
        sl_length_t at = cell.region.rect.low[axis] + table->sums[axis].at[halves[0]];
        cell_t first = cell;
        first.position[axis] = halves[0];
        first.region.rect.high[axis] = at;
        size_t before = self->layout->count;
        lay_cell(self, grade_table, first);
        if (!self->ran_out) {
            /* A thinned table leaves slack in each half: close it up. */
            at = cell.region.rect.low[axis];
            for (size_t i = before; i < self->layout->count; i++)
                at = SL_MAX(at, self->layout->items[i].rect.high[axis]);
        }
        cell.position[axis] = halves[1];
        cell.region.rect.low[axis] = at;
    }
}

static void mirror(sl_rect_t *rect, const sl_rect_t *frame, sl_axis_t axis)
{
    sl_length_t turn = frame->low[axis] + frame->high[axis];
    *rect = sl_rect_slice(rect, axis, turn - rect->high[axis], turn - rect->low[axis]);
}

void sl_traceback_table(sl_traceback_t *self, const sl_grade_table_t *grade_table, const sl_region_t *region)
{
    size_t first_spot = self->layout->count;
    size_t first_pending = self->pending->count;
    cell_t cell = {.region = *region};
    for (sl_axis_t axis = SL_X; axis <= SL_Y; axis++)
        cell.position[axis] =
            sl_table_position(grade_table->table, region->stage, axis, sl_rect_size(&region->rect, axis));
    lay_cell(self, grade_table, cell);
    self->work += 10 * (int64_t)(self->layout->count - first_spot);
    for (sl_axis_t axis = SL_X; axis <= SL_Y; axis++) {
        if (sl_random_chance(self->random, 0.5))
            continue;
        for (size_t i = first_spot; i < self->layout->count; i++)
            mirror(&self->layout->items[i].rect, &region->rect, axis);
        for (size_t i = first_pending; i < self->pending->count; i++)
            mirror(&self->pending->items[i].rect, &region->rect, axis);
    }
}
