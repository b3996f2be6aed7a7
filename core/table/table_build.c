#include "core/table/table_build.h"

#include <assert.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/array.h"

typedef struct {
    _Alignas(64) sl_score_t rows[SL_STRIPE][SL_STRIPE];
} tile_t;

/* A layer under construction. A row of a stripe is a strip if no cut along the axis gave some lane its score:
 * only strips need be tried as the first half of a cut. */
typedef struct {
    sl_layer_t layer;
    bool *is_strip;
    bool is_scratch; /* it has one stripe, used over and over */
} sweep_t;

struct sl_table_builder {
    tile_t offer;
    const sl_kernel_t *kernel;
    sweep_t sweeps[2][SL_MAX_LAYERS + 1];
    int (*item_positions)[2]; /* of the least sums that hold each item */
    int *strips;
    sl_halves_t *halves;
    int corner[2]; /* of the next tile */
};

static size_t scratch_bytes(const sweep_t *sweep)
{
    return (size_t)sweep->layer.rows * SL_STRIPE * sizeof(sl_score_t);
}

static bool prepare_sweeps(sl_table_builder_t *self, const sl_table_t *table)
{
    for (int i = 0; i < 2 * (SL_MAX_LAYERS + 1); i++) {
        sl_stage_t stage = {i % 2, i / 2};
        sweep_t *sweep = &self->sweeps[stage.axis][sl_stage_layer(stage)];
        sweep->layer = *sl_table_layer(table, stage);
        if (!sweep->layer.scores)
            continue;
        size_t stripes = (size_t)table->sums[sl_other(stage.axis)].count / SL_STRIPE + 1;
        if (sweep->layer.axis != stage.axis) {
            *sweep = (sweep_t){{NULL, stage.axis, table->sums[stage.axis].count}, .is_scratch = true};
            sweep->layer.scores = sl_block_new(scratch_bytes(sweep));
        }
        sweep->is_strip = sl_array_new(stripes * (size_t)sweep->layer.rows, sizeof *sweep->is_strip);
        if (!sweep->layer.scores || !sweep->is_strip)
            return false;
    }
    return true;
}

int sl_table_builder_new(const sl_table_t *table, sl_table_builder_t **out)
{
    sl_table_builder_t *self = sl_block_new(sizeof *self);
    if (!self)
        return -ENOMEM;
    memset(self, 0, sizeof *self);
    const sl_table_spec_t *spec = &table->spec;
    size_t most_rows = (size_t)SL_MAX(table->sums[SL_X].count, table->sums[SL_Y].count);
    self->kernel = sl_kernel_best();
    self->item_positions = sl_array_new((size_t)spec->item_count, sizeof *self->item_positions);
    self->strips = sl_array_new(most_rows, sizeof *self->strips);
    self->halves = sl_array_new(most_rows + 1, sizeof *self->halves);
    if (!self->item_positions || !self->strips || !self->halves || !prepare_sweeps(self, table)) {
        sl_table_builder_destroy(&self);
        return -ENOMEM;
    }
    for (int i = 0; i < spec->item_count; i++)
        for (int axis = 0; axis < 2; axis++)
            self->item_positions[i][axis] = sl_lengths_floor(table->sums[axis].at, table->sums[axis].count,
                                                             spec->items[i].size[axis] - 1) +
                                            1;
    *out = self;
    return 0;
}

void sl_table_builder_destroy(sl_table_builder_t **self)
{
    sl_table_builder_t *builder = *self;
    if (!builder)
        return;
    for (int i = 0; i < 2 * (SL_MAX_LAYERS + 1); i++) {
        sweep_t *sweep = &builder->sweeps[i % 2][i / 2];
        free(sweep->is_strip);
        if (sweep->is_scratch)
            sl_block_free(sweep->layer.scores, scratch_bytes(sweep));
    }
    free(builder->item_positions);
    free(builder->strips);
    free(builder->halves);
    sl_block_free(builder, sizeof *builder);
    *self = NULL;
}

static int tile_size(const sl_table_t *table, sl_axis_t axis)
{
    return SL_MIN(SL_STRIPE, table->sums[axis].count - table->builder->corner[axis]);
}

static sl_score_t *row_of(const sl_table_builder_t *self, const sweep_t *sweep, int row)
{
    const sl_layer_t *layer = &sweep->layer;
    sl_axis_t across = sl_other(layer->axis);
    int stripe = sweep->is_scratch ? 0 : sl_layer_offset(layer, across, self->corner[across]);
    return &layer->scores[stripe + row * SL_STRIPE];
}

static void offer_items(const sl_table_t *table, sl_stage_t stage)
{
    sl_table_builder_t *self = table->builder;
    sl_axis_t across = sl_other(stage.axis);
    memset(&self->offer, 0, sizeof self->offer);
    for (int i = 0; i < table->spec.item_count; i++) {
        const sl_item_t *item = &table->spec.items[i];
        int row = self->item_positions[i][stage.axis] - self->corner[stage.axis];
        int lane = self->item_positions[i][across] - self->corner[across];
        if (row < 0 || row >= tile_size(table, stage.axis) || lane < 0 || lane >= tile_size(table, across))
            continue;
        if (!sl_stage_is_last(stage) ||
            table->sums[across].at[self->item_positions[i][across]] == item->size[across])
            self->offer.rows[row][lane] = SL_MAX(self->offer.rows[row][lane], (sl_score_t)item->score);
    }
}

/* Turns a sweep's tile about, to offer it to a sweep on the other axis. */
static void offer_turned(const sl_table_t *table, const sweep_t *sweep)
{
    sl_table_builder_t *self = table->builder;
    sl_axis_t axis = sweep->layer.axis;
    int rows = tile_size(table, axis);
    int lanes = tile_size(table, sl_other(axis));
    const sl_score_t *scores = row_of(self, sweep, self->corner[axis]);
    for (int lane = 0; lane < lanes; lane++) {
        for (int row = 0; row < rows; row++)
            self->offer.rows[lane][row] = scores[row * SL_STRIPE + lane];
        memset(&self->offer.rows[lane][rows], 0, (size_t)(SL_STRIPE - rows) * sizeof(sl_score_t));
    }
}

/* Lists the cuts that are new at this row, and whose larger half is at least sum number least. */
static int list_halves(sl_table_builder_t *self, const sl_sums_t *sums, const sl_score_t *stripe, int row,
                       int strip_count, int least)
{
    sl_length_t length = sums->at[row];
    sl_length_t longest = SL_MIN(length / 2, length - sums->at[least]);
    int count = 1;
    self->halves[0] = (sl_halves_t){stripe, &stripe[(ptrdiff_t)(row - 1) * SL_STRIPE]};
    for (int i = 0; i < strip_count && sums->at[self->strips[i]] <= longest; i++) {
        ptrdiff_t first = self->strips[i];
        ptrdiff_t second = sl_sums_floor(sums, length - sums->at[first]);
        self->halves[count] = (sl_halves_t){&stripe[first * SL_STRIPE], &stripe[second * SL_STRIPE]};
        count += sums->at[first] + sums->at[second] > sums->at[row - 1];
    }
    return count;
}

/* Takes the offer into the tile, and tries every cut along the sweep's axis. On a later round only cuts with
 * a half inside the tile can have changed. Returns whether the offer raised any score. */
static bool sweep_tile(const sl_table_t *table, const sweep_t *sweep, bool first_round, int64_t *work)
{
    sl_table_builder_t *self = table->builder;
    sl_axis_t axis = sweep->layer.axis;
    int start = self->corner[axis];
    int lanes = (tile_size(table, sl_other(axis)) + SL_BLOCK - 1) / SL_BLOCK * SL_BLOCK;
    sl_score_t *stripe = row_of(self, sweep, 0);
    bool *is_strip =
        &sweep->is_strip[(ptrdiff_t)self->corner[sl_other(axis)] / SL_STRIPE * sweep->layer.rows];
    int strip_count = 0;
    for (int row = 1; row < start; row++) {
        self->strips[strip_count] = row;
        strip_count += is_strip[row];
    }
    bool rose = false;
    for (int row = start; row < start + tile_size(table, axis); row++) {
        sl_score_t *scores = row_of(self, sweep, row);
        if (first_round)
            memset(scores, 0, SL_STRIPE * sizeof *scores);
        if (row == 0)
            continue;
        int count = list_halves(self, &table->sums[axis], stripe, row, strip_count, first_round ? 0 : start);
        self->kernel->join(scores, self->halves, count, lanes);
        if (self->kernel->raise(scores, self->offer.rows[row - start], lanes))
            rose = is_strip[row] = true;
        if (is_strip[row])
            self->strips[strip_count++] = row;
        *work += 50 + 4 * count;
    }
    return rose;
}

static int64_t build_tile(const sl_table_t *table)
{
    sl_table_builder_t *self = table->builder;
    int64_t work = 2 * (int64_t)table->spec.item_count;
    if (!sl_stage_is_limited(table->spec.rules.starts[0])) {
        /* The two axes feed each other until neither gains. */
        offer_items(table, (sl_stage_t){SL_X, SL_UNSTAGED});
        for (int turn = 0;; turn++) {
            const sweep_t *sweep = &self->sweeps[turn % 2][SL_UNSTAGED];
            if (!sweep_tile(table, sweep, turn < 2, &work) && turn >= 2)
                return work;
            offer_turned(table, sweep);
        }
    }
    for (int i = 0; i < table->spec.rules.start_count; i++) {
        sl_stage_t start = table->spec.rules.starts[i];
        sl_stage_t stage = {sl_last_axis(start), 1};
        offer_items(table, stage);
        for (; sl_stage_layer(stage) <= sl_stage_layer(start); stage = sl_stage_before(stage)) {
            sweep_tile(table, &self->sweeps[stage.axis][sl_stage_layer(stage)], true, &work);
            offer_turned(table, &self->sweeps[stage.axis][sl_stage_layer(stage)]);
        }
    }
    return work;
}

/* Every score is in range, and a rectangle that is longer along a layer's axis never scores less. */
static inline bool is_sound(const sl_table_t *table)
{
    for (int i = 0; i < 2 * (SL_MAX_LAYERS + 1); i++) {
        const sl_layer_t *layer = &table->layers[i % 2][i / 2];
        sl_axis_t across = sl_other(layer->axis);
        for (int lane = 0; layer->scores && lane < table->sums[across].count; lane += 1 + lane / 8) {
            const sl_score_t *column = &layer->scores[sl_layer_offset(layer, across, lane)];
            for (ptrdiff_t row = 1; row < layer->rows; row++)
                if (column[0] != 0 || column[row * SL_STRIPE] < column[(row - 1) * SL_STRIPE] ||
                    column[row * SL_STRIPE] >= SL_SCORE_CEILING)
                    return false;
        }
    }
    return true;
}

bool sl_table_build(sl_table_t *table, sl_budget_t *budget)
{
    int64_t work = 0;
    while (table->builder && sl_budget_spend(budget, work)) {
        int *corner = table->builder->corner;
        work = build_tile(table);
        corner[SL_X] += SL_STRIPE;
        if (corner[SL_X] >= table->sums[SL_X].count) {
            corner[SL_X] = 0;
            corner[SL_Y] += SL_STRIPE;
        }
        if (corner[SL_Y] >= table->sums[SL_Y].count) {
            sl_table_builder_destroy(&table->builder);
            assert(is_sound(table));
            sl_budget_spend(budget, work);
        }
    }
    return !table->builder;
}
