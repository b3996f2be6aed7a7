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

const sl_kernel_t sl_kernel_portable = {"portable", join, join_tile, chain, raise_to};
