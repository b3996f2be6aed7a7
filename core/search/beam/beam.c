#include "core/search/beam/beam.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/random.h"

#define MAX_BYTES ((size_t)48 << 20)

enum {
    ROOT = 0,
    WORK_PER_NODE = 60,
    WORK_PER_CHILD = 25,
    STEPS_PER_PIECE = 2,
    SPARE_NODES = 256,
    SEEN_PER_PLACE = 32
};

/* Puts the best `keep` children first, and the worst of those last among them. This is Hoare's selection. */
static void select_best(sl_beam_child_t *children, int count, int keep)
{
    for (int low = 0, high = count - 1; low < high;) {
        float pivot = children[keep - 1].score;
        int i = low, j = high;
        while (i <= j) {
            while (children[i].score > pivot)
                i++;
            while (children[j].score < pivot)
                j--;
            if (i <= j) {
                sl_beam_child_t child = children[i];
                children[i++] = children[j];
                children[j--] = child;
            }
        }
        low = j < keep - 1 ? i : low;
        high = keep - 1 < i ? j : high;
    }
}

static sl_beam_child_t *children_in(const sl_beam_t *self, int bucket)
{
    return &self->children[(size_t)bucket * (size_t)self->room];
}

static void prune(sl_beam_t *self, int bucket)
{
    if (self->counts[bucket] <= self->width)
        return;
    sl_beam_child_t *children = children_in(self, bucket);
    select_best(children, self->counts[bucket], self->width);
    self->counts[bucket] = self->width;
    self->thresholds[bucket] = children[self->width - 1].score;
    self->was_pruned = true;
}

void sl_beam_offer(sl_beam_t *self, int bucket, float score, sl_beam_step_t step, uint64_t front)
{
    uint64_t pieces =
        self->nodes[self->node].hash + (step.block == SL_NO_BLOCK ? 0 : self->blocks->items[step.block].hash);
    uint64_t hash = sl_mix(pieces ^ front);
    uint32_t *seen = &self->seen[hash & self->seen_mask];
    self->budget->work += WORK_PER_CHILD;
    if (*seen == (uint32_t)(hash >> 32))
        return;
    *seen = (uint32_t)(hash >> 32);
    children_in(self, bucket)[self->counts[bucket]++] = (sl_beam_child_t){score, self->node, step};
    if (self->counts[bucket] == self->room)
        prune(self, bucket);
}

/* Returns the node's parent. */
static int change_inventory(sl_beam_t *self, int node, int change)
{
    int index = self->nodes[node].step.block;
    if (index != SL_NO_BLOCK) {
        const sl_block_t *block = &self->blocks->items[index];
        for (int i = 0; i < block->part_count; i++) {
            int piece = sl_block_parts(self->blocks, block)[i].shape->piece;
            self->inventory[piece] += change;
            if (self->branching->inventory_changed)
                self->branching->inventory_changed(self->scheme, piece);
        }
    }
    self->budget->work += 6;
    return self->nodes[node].parent;
}

static void move_inventory(sl_beam_t *self, int to)
{
    int from = self->node;
    self->node = to;
    while (from != to) {
        if (self->nodes[from].depth >= self->nodes[to].depth)
            from = change_inventory(self, from, 1);
        else
            to = change_inventory(self, to, -1);
    }
}

static void *state_of(const sl_beam_t *self, int node)
{
    return self->states + (size_t)node * self->branching->state_size;
}

static void add_node(sl_beam_t *self, const sl_beam_child_t *child)
{
    const sl_beam_node_t *parent = &self->nodes[child->parent];
    int index = self->node_count++;
    sl_beam_node_t *node = &self->nodes[index];
    *node = (sl_beam_node_t){child->step, child->parent, parent->depth + 1, parent->worth, parent->hash};
    if (child->step.block != SL_NO_BLOCK) {
        node->worth += self->blocks->items[child->step.block].worth;
        node->hash += self->blocks->items[child->step.block].hash;
    }
    if (node->worth > self->nodes[self->best].worth)
        self->best = index;
}

/* The last bucket takes its own children, so it is expanded until it stays empty. */
static bool expand_bucket(sl_beam_t *self)
{
    int bucket = self->bucket;
    int first = self->node_count;
    int spare = self->node_room - first - (self->bucket_count - 1 - bucket) * self->width;
    if (spare < 2 * self->width) {
        self->width = SL_MAX(self->width / 2, 1);
        self->was_pruned = true;
    }
    prune(self, bucket);
    for (int i = 0; i < self->counts[bucket] && self->node_count < self->node_room; i++)
        add_node(self, &children_in(self, bucket)[i]);
    self->counts[bucket] = 0;
    self->thresholds[bucket] = -INFINITY;
    for (int index = first; index < self->node_count; index++) {
        const sl_beam_node_t *node = &self->nodes[index];
        self->branching->advance(self->scheme, self, state_of(self, node->parent), node->step,
                                 state_of(self, index));
    }
    for (int index = first; index < self->node_count; index++) {
        if (!sl_budget_spend(self->budget, WORK_PER_NODE))
            return false;
        move_inventory(self, index);
        self->branching->branch(self->scheme, self, state_of(self, index));
    }
    return true;
}

/* Narrows the beam if the buckets that are left would take longer than the budget allows. */
static void keep_to_budget(sl_beam_t *self, int64_t spent, int nodes)
{
    if (nodes < 32)
        return;
    double affordable = (double)sl_budget_left(self->budget) / ((double)spent / nodes) /
                        (self->bucket_count - self->bucket + 1);
    int width = (int)fmax(fmin(affordable, self->room / 2.0), 1);
    self->was_pruned |= width < self->width;
    self->width = width;
}

static void *carve(const sl_beam_t *self, size_t *used, size_t count, size_t size)
{
    void *part = self->memory ? (char *)self->memory + *used : NULL;
    *used += (count * size + 63) / 64 * 64;
    return part;
}

/* Returns the bytes that a pass of the present width needs. */
static size_t carve_up(sl_beam_t *self, int most_steps)
{
    size_t used = 0, buckets = (size_t)self->bucket_count;
    self->room = 2 * self->width;
    self->node_room = (self->bucket_count + 4) * self->width + most_steps;
    for (self->seen_mask = 1023; self->seen_mask < (size_t)self->width * SEEN_PER_PLACE;)
        self->seen_mask = 2 * self->seen_mask + 1;
    self->thresholds = carve(self, &used, buckets, sizeof *self->thresholds);
    self->counts = carve(self, &used, buckets, sizeof *self->counts);
    self->seen = carve(self, &used, self->seen_mask + 1, sizeof *self->seen);
    self->children = carve(self, &used, buckets * (size_t)self->room, sizeof *self->children);
    self->nodes = carve(self, &used, (size_t)self->node_room, sizeof *self->nodes);
    self->states = carve(self, &used, (size_t)self->node_room, self->branching->state_size);
    return used;
}

static bool prepare(sl_beam_t *self, int most_pieces)
{
    int most_steps = STEPS_PER_PIECE * most_pieces + SPARE_NODES;
    size_t bytes;
    while ((bytes = carve_up(self, most_steps)) > MAX_BYTES && self->width > 1)
        self->width = (int)(self->width * 0.9);
    if (bytes > self->bytes) {
        /* Not by sl_block_new: clearing its huge pages would take longer than a narrow pass. */
        free(self->memory);
        self->memory = malloc(bytes);
        self->bytes = self->memory ? bytes : 0;
        if (!self->memory)
            return false;
        carve_up(self, most_steps);
    }
    memset(self->seen, 0, (self->seen_mask + 1) * sizeof *self->seen);
    for (int i = 0; i < self->bucket_count; i++) {
        self->counts[i] = 0;
        self->thresholds[i] = -INFINITY;
    }
    return true;
}

bool sl_beam_run(sl_beam_t *self, const sl_beam_pass_t *pass, sl_budget_t *budget)
{
    *self = (sl_beam_t){pass->blocks,           budget,
                        pass->inventory,        pass->bucket_count,
                        .bucket = -1,           .branching = pass->branching,
                        .scheme = pass->scheme, .width = pass->width,
                        .node_count = 1,        .memory = self->memory,
                        .bytes = self->bytes};
    if (!prepare(self, pass->most_pieces))
        return false;
    self->nodes[ROOT] = (sl_beam_node_t){.step.block = SL_NO_BLOCK};
    self->branching->start(self->scheme, self, state_of(self, ROOT));
    self->branching->branch(self->scheme, self, state_of(self, ROOT));
    int64_t began = sl_budget_meter(budget);
    bool has_time = true;
    for (self->bucket = 0; has_time && self->bucket < self->bucket_count; self->bucket++) {
        keep_to_budget(self, sl_budget_meter(budget) - began, self->node_count);
        while (has_time && self->counts[self->bucket] > 0)
            has_time = expand_bucket(self);
    }
    self->was_pruned |= !has_time;
    move_inventory(self, ROOT);
    return true;
}

void sl_beam_free(sl_beam_t *self)
{
    free(self->memory);
    *self = (sl_beam_t){0};
}
