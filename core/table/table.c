#include "core/table/table.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/array.h"
#include "core/table/table_build.h"

bool sl_table_spec_is_safe(const sl_table_spec_t *spec)
{
    for (int i = 0; i < spec->item_count; i++) {
        const sl_item_t *item = &spec->items[i];
        double along = (double)spec->extent[SL_X] / (double)item->size[SL_X];
        double across = (double)spec->extent[SL_Y] / (double)item->size[SL_Y];
        if (along >= 1 && across >= 1 && along * across * (double)item->score >= SL_SCORE_CEILING - 1)
            return false;
    }
    return true;
}

static int layer_count(const sl_table_spec_t *spec)
{
    return spec->rules.start_count * SL_MAX(sl_stage_layer(spec->rules.starts[0]), 1);
}

static int list_sums(sl_table_t *self, sl_axis_t axis, int room, sl_budget_t *budget)
{
    const sl_table_spec_t *spec = &self->spec;
    sl_length_t *sizes = sl_array_new((size_t)spec->item_count, sizeof *sizes);
    if (!sizes)
        return -ENOMEM;
    int count = 0;
    for (int i = 0; i < spec->item_count; i++)
        if (spec->items[i].size[SL_X] <= spec->extent[SL_X] &&
            spec->items[i].size[SL_Y] <= spec->extent[SL_Y])
            sizes[count++] = spec->items[i].size[axis];
    sl_sums_free(&self->sums[axis]);
    int result = sl_sums_init(&self->sums[axis], sizes, sl_lengths_sort(sizes, count), spec->extent[axis],
                              room, budget);
    free(sizes);
    return result;
}

static int whole_tiles(int count)
{
    return (count + SL_STRIPE - 1) / SL_STRIPE * SL_STRIPE;
}

static double build_cost(double rows, double columns)
{
    return rows * columns * (rows + columns);
}

double sl_table_growth_to_exact(const sl_table_t *self)
{
    return build_cost((double)self->sums[SL_X].most, (double)self->sums[SL_Y].most) /
           build_cost(self->sums[SL_X].count, self->sums[SL_Y].count);
}

/* What one axis does not need of the cost goes to the other. */
static int choose_sums(sl_table_t *self, int side, size_t max_bytes, sl_budget_t *budget)
{
    double max_cells = (double)max_bytes / sizeof(sl_score_t) / layer_count(&self->spec);
    side = (int)fmin(side, fmax(floor(sqrt(max_cells) / SL_STRIPE), 1) * SL_STRIPE);
    int result = list_sums(self, SL_X, side, budget);
    if (result == 0)
        result = list_sums(self, SL_Y, side, budget);
    if (result < 0 || self->sums[SL_X].complete == self->sums[SL_Y].complete)
        return result;
    sl_axis_t crowded = self->sums[SL_X].complete ? SL_Y : SL_X;
    double few = whole_tiles(self->sums[sl_other(crowded)].count);
    double many = (sqrt(few * few + 8.0 * side * side * side / few) - few) / 2;
    int room = (int)fmin(fmin(many, max_cells / few), SL_MAX_SUMS) / SL_STRIPE * SL_STRIPE;
    return room > side ? list_sums(self, crowded, room, budget) : 0;
}

static size_t place_layer(sl_table_t *self, sl_stage_t stage, size_t used)
{
    sl_layer_t *layer = &self->layers[stage.axis][sl_stage_layer(stage)];
    *layer = (sl_layer_t){.axis = stage.axis, .rows = self->sums[stage.axis].count};
    if (self->memory)
        layer->scores = (sl_score_t *)self->memory + used;
    return used + (size_t)layer->rows * (size_t)whole_tiles(self->sums[sl_other(stage.axis)].count);
}

/* Returns the bytes that the layers take. */
static size_t place_layers(sl_table_t *self)
{
    size_t used = 0;
    if (!sl_stage_is_limited(self->spec.rules.starts[0])) {
        used = place_layer(self, (sl_stage_t){SL_Y, SL_UNSTAGED}, used);
        self->layers[SL_X][SL_UNSTAGED] = self->layers[SL_Y][SL_UNSTAGED];
    }
    for (int i = 0; i < self->spec.rules.start_count; i++)
        for (sl_stage_t stage = self->spec.rules.starts[i]; sl_stage_layer(stage) > 0;
             stage = sl_stage_next(stage))
            used = place_layer(self, stage, used);
    return used * sizeof(sl_score_t);
}

static int prepare(sl_table_t *self, const sl_table_spec_t *spec, int side, size_t max_bytes,
                   sl_budget_t *budget)
{
    sl_item_t *items = sl_array_new((size_t)spec->item_count, sizeof *items);
    if (!items)
        return -ENOMEM;
    self->spec = *spec;
    self->spec.items = memcpy(items, spec->items, (size_t)spec->item_count * sizeof *items);
    int result = choose_sums(self, side, max_bytes, budget);
    if (result < 0)
        return result;
    self->bytes = place_layers(self);
    self->memory = self->bytes <= max_bytes ? sl_block_new(self->bytes) : NULL;
    if (!self->memory)
        return -ENOMEM;
    place_layers(self);
    return sl_table_builder_new(self, &self->builder);
}

int sl_table_new(const sl_table_spec_t *spec, int side, size_t max_bytes, sl_budget_t *budget,
                 sl_table_t **out)
{
    sl_table_t *self = calloc(1, sizeof *self);
    int result = self ? prepare(self, spec, side, max_bytes, budget) : -ENOMEM;
    if (result < 0)
        sl_table_destroy(&self);
    else
        *out = self;
    return result;
}

void sl_table_destroy(sl_table_t **self)
{
    sl_table_t *table = *self;
    if (!table)
        return;
    sl_table_builder_destroy(&table->builder);
    sl_block_free(table->memory, table->bytes);
    sl_sums_free(&table->sums[SL_X]);
    sl_sums_free(&table->sums[SL_Y]);
    free((void *)table->spec.items);
    free(table);
    *self = NULL;
}
