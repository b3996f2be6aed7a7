/* The paper's discretisation sets: the sums of piece sizes, which are the only places worth cutting. */
#ifndef SL_CORE_MODEL_SUMS_H
#define SL_CORE_MODEL_SUMS_H

#include "core/base/budget.h"
#include "core/base/geometry.h"

/* For qsort. */
int sl_lengths_compare(const void *a, const void *b);

/* Sorts, drops repeats, and returns how many are left. */
int sl_lengths_sort(sl_length_t *lengths, int count);

/* The position of the last of the sorted lengths that is at most length, or -1. */
int sl_lengths_floor(const sl_length_t *lengths, int count, sl_length_t length);

typedef struct {
    const sl_length_t *sizes; /* sorted */
    int size_count;
    const sl_length_t *anchors; /* sorted; sums are measured from these as well as from 0 */
    int anchor_count;
    sl_length_t extent;
    double spacing; /* a sum closer than this share of itself to the one before is left out; 0 keeps all */
} sl_sums_recipe_t;

/* Writes the sums in order from 0. Returns their number, -E2BIG if over room, -ETIMEDOUT or -ENOMEM. */
int sl_sums_list(const sl_sums_recipe_t *recipe, sl_length_t *sums, int room, sl_budget_t *budget);

/* Sums with an index, to round a length down to one in constant time. */
typedef struct {
    sl_length_t *at; /* count of them, then INT64_MAX */
    int count;
    int64_t most;        /* that there could be with no thinning */
    bool complete;       /* false if they had to be thinned out */
    bool has_every_size; /* even so */
    uint16_t *index;
    int shift;
} sl_sums_t;

enum { SL_MAX_SUMS = 16384 };

/* Takes sorted sizes, and thins the sums out to at most room. Returns 0, -ETIMEDOUT or -ENOMEM. */
int sl_sums_init(sl_sums_t *self, const sl_length_t *sizes, int size_count, sl_length_t extent, int room,
                 sl_budget_t *budget);
void sl_sums_free(sl_sums_t *self);

/* The position of the largest sum in a length, which is from 0 to the extent. */
static inline int sl_sums_floor(const sl_sums_t *self, sl_length_t length)
{
    int position = self->index[length >> self->shift];
    position += self->at[position + 1] <= length; /* the usual step, taken without a branch */
    while (self->at[position + 1] <= length)
        position++;
    return position;
}

#endif
