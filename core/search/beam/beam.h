/* A beam search that knows at every step which pieces are left.
 *
 * A node is a partial layout, and a child adds one block to it. A branching scheme says where the block may
 * go and how promising the result is. Nodes compete only with those that have used up about as much of the
 * board: each such bucket keeps its best few, and the buckets are expanded in turn. A node stores nothing but
 * its last step. There is one inventory, which is moved from each node to the next by way of their common
 * ancestor. */
#ifndef SL_CORE_SEARCH_BEAM_BEAM_H
#define SL_CORE_SEARCH_BEAM_BEAM_H

#include "core/search/beam/blocks.h"

enum { SL_NO_BLOCK = -1 };

typedef struct sl_beam sl_beam_t;

/* One step from a node to its child. The move means something only to the branching scheme. */
typedef struct {
    int block;
    int move;
} sl_beam_step_t;

/* A branching scheme. Each node has a state of state_size bytes, which only the scheme reads. */
typedef struct {
    size_t state_size;
    void (*start)(void *scheme, sl_beam_t *beam, void *state);
    void (*advance)(void *scheme, sl_beam_t *beam, const void *parent, sl_beam_step_t step, void *state);
    void (*branch)(void *scheme, sl_beam_t *beam, const void *state); /* by sl_beam_offer */
    void (*inventory_changed)(void *scheme, int piece);               /* may be NULL */
} sl_branching_t;

typedef struct {
    float score;
    int parent;
    sl_beam_step_t step;
} sl_beam_child_t;

typedef struct {
    sl_beam_step_t step;
    int parent;
    int depth;
    sl_worth_t worth;
    uint64_t hash; /* of its pieces */
} sl_beam_node_t;

/* One thread's workspace, which keeps its memory from pass to pass. All zero is a new one. */
struct sl_beam {
    const sl_blocks_t *blocks;
    sl_budget_t *budget;
    int *inventory; /* of the node that is being expanded */
    int bucket_count;
    int bucket;        /* that is being expanded */
    float *thresholds; /* for each bucket, the score that a child has to beat */
    int node;          /* that is being expanded */
    int best;          /* the most valuable node */
    bool was_pruned;   /* if not, a wider pass would find nothing more */

    const sl_branching_t *branching;
    void *scheme;
    int width;
    int room; /* for children in each bucket */
    int *counts;
    sl_beam_child_t *children;
    sl_beam_node_t *nodes;
    char *states;
    int node_count, node_room;
    uint32_t *seen; /* hashes of children, each in the one place that it may have */
    size_t seen_mask;
    void *memory;
    size_t bytes;
};

typedef struct {
    const sl_branching_t *branching;
    void *scheme;
    const sl_blocks_t *blocks;
    int *inventory;  /* which the pass leaves as it found it */
    int most_pieces; /* that a layout can have */
    int bucket_count;
    int width; /* which is lowered if memory or the budget requires it */
} sl_beam_pass_t;

/* Returns false if memory is short. A pass that the budget ends early still has a best node. */
bool sl_beam_run(sl_beam_t *self, const sl_beam_pass_t *pass, sl_budget_t *budget);
void sl_beam_free(sl_beam_t *self);

/* The bucket of a child that has used up this share of the board. */
static inline int sl_beam_bucket(const sl_beam_t *self, float used)
{
    int bucket = (int)(used * (float)self->bucket_count);
    return SL_MIN(SL_MAX(bucket, self->bucket + 1), self->bucket_count - 1);
}

/* Adds a child of the node that is being expanded, whose score beats its bucket's threshold. Of children with
 * the same pieces and the same `front`, a hash of their state, only the first is kept. */
void sl_beam_offer(sl_beam_t *self, int bucket, float score, sl_beam_step_t step, uint64_t front);

static inline const void *sl_beam_state(const sl_beam_t *self, int node)
{
    return self->states + (size_t)node * self->branching->state_size;
}

#endif
