/* Plain loops of a fixed length, which the compiler turns into NEON or whatever the target has. */
#include "core/kernel/kernel.h"

#include <string.h>

enum { LANES = 8 };

typedef struct {
    sl_score_t lanes[LANES];
} vector_t;

static inline vector_t vector_load(const sl_score_t *scores)
{
    vector_t vector;
    for (int i = 0; i < LANES; i++)
        vector.lanes[i] = scores[i];
    return vector;
}

static inline void vector_store(sl_score_t *scores, vector_t vector)
{
    for (int i = 0; i < LANES; i++)
        scores[i] = vector.lanes[i];
}

static inline vector_t vector_splat(sl_score_t score)
{
    vector_t vector;
    for (int i = 0; i < LANES; i++)
        vector.lanes[i] = score;
    return vector;
}

static inline vector_t vector_add(vector_t a, vector_t b)
{
    for (int i = 0; i < LANES; i++)
        a.lanes[i] += b.lanes[i];
    return a;
}

static inline vector_t vector_max(vector_t a, vector_t b)
{
    for (int i = 0; i < LANES; i++)
        a.lanes[i] = a.lanes[i] > b.lanes[i] ? a.lanes[i] : b.lanes[i];
    return a;
}

static inline bool vector_differs(vector_t a, vector_t b)
{
    return memcmp(a.lanes, b.lanes, sizeof a.lanes) != 0;
}

#include "core/kernel/kernel_loops.h"

static int screen(const sl_candidates_t *shapes, const sl_place_t *place, int *passed)
{
    int count = 0;
    for (int i = 0; i < shapes->count; i++) {
        float along = shapes->size[0][i], across = shapes->size[1][i];
        if (along > place->most[0] || across > place->most[1] || along < place->least[0] ||
            across < place->least[1])
            continue;
        float row_end = place->at[0] + along, top = place->at[1] + across;
        float used = sl_place_used(place, row_end, row_end > place->high[0] ? row_end : place->high[0],
                                   top > place->high[1] ? top : place->high[1]);
        float bucket = used * place->bucket_count;
        bucket = bucket > place->first_bucket ? bucket : place->first_bucket;
        bucket = bucket < place->bucket_count - 1 ? bucket : place->bucket_count - 1;
        passed[count] = i;
        count += place->credit + shapes->credit[i] - used > place->thresholds[(int)bucket];
    }
    return count;
}

const sl_kernel_t sl_kernel_portable = {"portable", join, join_tile, chain, raise_to, screen};
