#include "core/model/sums.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/array.h"

enum { SPACING_TRIALS = 3, BUCKETS_PER_SUM = 4 };

int sl_lengths_compare(const void *a, const void *b)
{
    return SL_COMPARE(*(const sl_length_t *)a, *(const sl_length_t *)b);
}

int sl_lengths_sort(sl_length_t *lengths, int count)
{
    if (count < 2)
        return count;
    qsort(lengths, (size_t)count, sizeof *lengths, sl_lengths_compare);
    int kept = 1;
    for (int i = 1; i < count; i++)
        if (lengths[i] != lengths[kept - 1])
            lengths[kept++] = lengths[i];
    return kept;
}

int sl_lengths_floor(const sl_length_t *lengths, int count, sl_length_t length)
{
    int low = 0;
    while (count > 0) {
        int half = count / 2;
        bool above = lengths[low + half] <= length;
        low += above ? half + 1 : 0;
        count = above ? count - half - 1 : half;
    }
    return low - 1;
}

/* The least sum from target up. Each size keeps a cursor at the first listed sum that it may still extend. */
static sl_length_t next_sum(const sl_sums_recipe_t *recipe, const sl_length_t *sums, int count, int *cursors,
                            sl_length_t target)
{
    sl_length_t least = INT64_MAX;
    for (int i = 0; i < recipe->size_count; i++) {
        sl_length_t size = recipe->sizes[i];
        while (cursors[i] < count - 1 && sums[cursors[i]] + size < target)
            cursors[i]++;
        sl_length_t sum = sums[cursors[i]] + size;
        if (sum < target)
            sum += (target - sum + size - 1) / size * size;
        least = SL_MIN(least, sum);
        if (size >= target)
            break;
    }
    return least;
}

static int list_sums(const sl_sums_recipe_t *recipe, sl_length_t *sums, int room, int *cursors,
                     sl_budget_t *budget)
{
    int count = 1;
    int anchor = 0;
    sums[0] = 0;
    for (;;) {
        sl_length_t last = sums[count - 1];
        sl_length_t sum =
            next_sum(recipe, sums, count, cursors, last + 1 + (sl_length_t)((double)last * recipe->spacing));
        while (anchor < recipe->anchor_count && recipe->anchors[anchor] <= last)
            anchor++;
        if (anchor < recipe->anchor_count)
            sum = SL_MIN(sum, recipe->anchors[anchor]);
        if (sum > recipe->extent)
            return count;
        if (count == room)
            return -E2BIG;
        if (!sl_budget_spend(budget, 5 + 2 * (int64_t)recipe->size_count))
            return -ETIMEDOUT;
        sums[count++] = sum;
    }
}

int sl_sums_list(const sl_sums_recipe_t *recipe, sl_length_t *sums, int room, sl_budget_t *budget)
{
    int *cursors = sl_array_new((size_t)recipe->size_count, sizeof *cursors);
    if (!cursors)
        return -ENOMEM;
    int count = list_sums(recipe, sums, room, cursors, budget);
    free(cursors);
    return count;
}

static bool keeps_sizes(int size_count, int room)
{
    return size_count <= room / 2;
}

/* Spacing in proportion to length loses the same share of wood at every scale. */
static int list_thinned(sl_sums_recipe_t recipe, sl_length_t *sums, int room, sl_budget_t *budget)
{
    if (keeps_sizes(recipe.size_count, room)) {
        recipe.anchors = recipe.sizes;
        recipe.anchor_count = recipe.size_count;
    }
    /* Each step multiplies by at least 1 + spacing, which bounds the number of steps. */
    double octaves = ilogb((double)recipe.extent / (double)recipe.sizes[0]) + 1;
    double per_step = octaves / (room - recipe.anchor_count - 2);
    double enough = per_step < 1 ? per_step : exp2(ceil(per_step));
    double too_close = 0;
    for (int trial = 0; trial < SPACING_TRIALS; trial++) {
        recipe.spacing = (enough + 2 * too_close) / 3;
        int count = sl_sums_list(&recipe, sums, room, budget);
        if (count == -E2BIG)
            too_close = recipe.spacing;
        else if (count < 0)
            return count;
        else
            enough = recipe.spacing;
    }
    recipe.spacing = enough;
    return sl_sums_list(&recipe, sums, room, budget);
}

static int build_index(sl_sums_t *self, sl_length_t extent)
{
    while (extent >> self->shift > (sl_length_t)self->count * BUCKETS_PER_SUM)
        self->shift++;
    sl_length_t buckets = (extent >> self->shift) + 1;
    self->index = sl_array_new((size_t)buckets, sizeof *self->index);
    if (!self->index)
        return -ENOMEM;
    int position = 0;
    for (sl_length_t bucket = 0; bucket < buckets; bucket++) {
        while (self->at[position + 1] <= bucket << self->shift)
            position++;
        self->index[bucket] = (uint16_t)position;
    }
    return 0;
}

/* Every sum is a multiple of the sizes' common divisor, and none but 0 is below the smallest size. */
static int64_t most_sums(const sl_sums_recipe_t *recipe)
{
    sl_length_t step = recipe->sizes[0];
    for (int i = 1; i < recipe->size_count; i++)
        step = sl_gcd(step, recipe->sizes[i]);
    return (recipe->extent - recipe->sizes[0]) / step + 2;
}

int sl_sums_init(sl_sums_t *self, const sl_length_t *sizes, int size_count, sl_length_t extent, int room,
                 sl_budget_t *budget)
{
    sl_sums_t sums = {.at = sl_array_new((size_t)room + 1, sizeof *sums.at)};
    if (!sums.at)
        return -ENOMEM;
    sl_sums_recipe_t recipe = {.sizes = sizes, .size_count = size_count, .extent = extent};
    sums.count = sl_sums_list(&recipe, sums.at, room, budget);
    sums.complete = sums.count > 0;
    sums.has_every_size = sums.complete || keeps_sizes(size_count, room);
    sums.most = sums.count == -E2BIG ? most_sums(&recipe) : sums.count;
    if (sums.count == -E2BIG)
        sums.count = list_thinned(recipe, sums.at, room, budget);
    int result = sums.count;
    if (result > 0) {
        sums.at[sums.count] = INT64_MAX;
        result = build_index(&sums, extent);
    }
    if (result < 0)
        sl_sums_free(&sums);
    else
        *self = sums;
    return result;
}

void sl_sums_free(sl_sums_t *self)
{
    free(self->at);
    free(self->index);
    *self = (sl_sums_t){0};
}
