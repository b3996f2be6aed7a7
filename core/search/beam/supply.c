#include "core/search/beam/supply.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/array.h"

typedef struct {
    int piece;
    int shape_count;
    sl_shape_t shape; /* its first, or all zero */
    const char *stack;
} listed_t;

/* By width, so that whole vectors of shapes are too large together. */
static int compare_kinds(const listed_t *a, const listed_t *b)
{
    if (a->stack || b->stack)
        return a->stack && b->stack ? strcmp(a->stack, b->stack) : a->stack ? 1 : -1;
    for (int axis = 0; axis < 2; axis++)
        if (a->shape.size[axis] != b->shape.size[axis])
            return SL_COMPARE(a->shape.size[axis], b->shape.size[axis]);
    if (a->shape.worth != b->shape.worth)
        return SL_COMPARE(a->shape.worth, b->shape.worth);
    if (a->shape.slack != b->shape.slack)
        return SL_COMPARE(a->shape.slack, b->shape.slack);
    return a->shape.allows != b->shape.allows ? SL_COMPARE(a->shape.allows, b->shape.allows)
                                              : a->shape_count - b->shape_count;
}

static int by_source(const void *left, const void *right)
{
    const listed_t *a = left, *b = right;
    int order = compare_kinds(a, b);
    return order ? order : a->piece - b->piece;
}

/* A piece that is alone in its stack may come at any time. */
static void free_lone_pieces(listed_t *listed, int count)
{
    for (int first = 0, end = 0; first < count; first = end) {
        while (end < count && compare_kinds(&listed[first], &listed[end]) == 0)
            end++;
        listed[first].stack = end - first > 1 ? listed[first].stack : NULL;
    }
    qsort(listed, (size_t)count, sizeof *listed, by_source);
}

static void list_pieces(sl_supply_t *self, listed_t *listed)
{
    const sl_problem_t *problem = self->problem;
    int count = (int)problem->job->piece_count, shape = 0;
    for (int piece = 0; piece < count; piece++) {
        self->first_shape[piece] = shape;
        listed[piece].piece = piece;
        listed[piece].stack = problem->quantities[piece] > 0 ? problem->job->pieces[piece].stack : NULL;
        if (shape < problem->shape_count && problem->shapes[shape].piece == piece)
            listed[piece].shape = problem->shapes[shape];
        for (; shape < problem->shape_count && problem->shapes[shape].piece == piece; shape++)
            listed[piece].shape_count++;
    }
    self->first_shape[count] = shape;
    qsort(listed, (size_t)count, sizeof *listed, by_source);
    if (problem->rules.has_stacks)
        free_lone_pieces(listed, count);
}

/* Returns the number of slots. */
static int make_sources(sl_supply_t *self, const listed_t *listed)
{
    int slots = 0;
    sl_source_t *source = NULL;
    for (int i = 0; i < (int)self->problem->job->piece_count; i++) {
        if (!source || compare_kinds(&listed[i - 1], &listed[i]) != 0) {
            source = &self->sources[self->source_count++];
            *source = (sl_source_t){.first = i, .next = i, .first_slot = slots};
        }
        source->end = i + 1;
        source->slot_count = SL_MAX(source->slot_count, listed[i].shape_count);
        slots = source->first_slot + source->slot_count;
        self->pieces[i] = listed[i].piece;
        self->source_of[listed[i].piece] = self->source_count - 1;
    }
    return slots;
}

static size_t bytes_of_numbers(const sl_supply_t *self)
{
    return 3 * (size_t)self->candidates.count * sizeof(float);
}

bool sl_supply_init(sl_supply_t *self, const sl_problem_t *problem)
{
    size_t count = problem->job->piece_count;
    *self = (sl_supply_t){
        .problem = problem,
        .credits = sl_array_new((size_t)problem->shape_count, sizeof(float)),
        .pieces = sl_array_new(count, sizeof(int)),
        .source_of = sl_array_new(count, sizeof(int)),
        .first_shape = sl_array_new(count + 1, sizeof(int)),
        .sources = sl_array_new(count, sizeof(sl_source_t)),
        .stale = sl_array_new(count, sizeof(int)),
    };
    listed_t *listed = sl_array_new(count, sizeof *listed);
    if (listed && self->credits && self->pieces && self->source_of && self->first_shape && self->sources &&
        self->stale) {
        list_pieces(self, listed);
        self->candidates.count = (make_sources(self, listed) / SL_BLOCK + 1) * SL_BLOCK;
        self->shapes = sl_array_new((size_t)self->candidates.count, sizeof(int));
        self->numbers = sl_block_new(bytes_of_numbers(self));
    }
    free(listed);
    return self->shapes && self->numbers;
}

void sl_supply_free(sl_supply_t *self)
{
    sl_block_free(self->numbers, bytes_of_numbers(self));
    free(self->shapes);
    free(self->credits);
    free(self->pieces);
    free(self->source_of);
    free(self->first_shape);
    free(self->sources);
    free(self->stale);
    *self = (sl_supply_t){0};
}

static void set_slot(sl_supply_t *self, int slot, int index)
{
    float *numbers = &self->numbers[slot];
    ptrdiff_t count = self->candidates.count;
    if (index < 0) {
        numbers[0] = numbers[count] = 2; /* which fits nowhere */
        numbers[2 * count] = -INFINITY;
        return;
    }
    const sl_shape_t *shape = &self->problem->shapes[index];
    sl_axis_t across = sl_other(self->axis);
    self->shapes[slot] = index;
    numbers[0] = sl_share_of(self->problem, self->axis, shape->size[self->axis]);
    numbers[count] = sl_share_of(self->problem, across, shape->size[across]);
    numbers[2 * count] = self->credits[index];
}

void sl_supply_start(sl_supply_t *self, sl_axis_t axis)
{
    ptrdiff_t count = self->candidates.count;
    self->axis = axis;
    self->candidates =
        (sl_candidates_t){{self->numbers, self->numbers + count}, self->numbers + 2 * count, (int)count};
    for (int slot = 0; slot < count; slot++)
        set_slot(self, slot, -1);
    for (int i = 0; i < self->source_count; i++)
        sl_supply_mark_stale(self, self->pieces[self->sources[i].first]);
}

void sl_supply_refresh(sl_supply_t *self, const int *inventory)
{
    while (self->stale_count > 0) {
        sl_source_t *source = &self->sources[self->stale[--self->stale_count]];
        source->is_stale = false;
        source->next = source->first;
        while (source->next < source->end && inventory[self->pieces[source->next]] <= 0)
            source->next++;
        const int *shapes =
            source->next < source->end ? &self->first_shape[self->pieces[source->next]] : NULL;
        for (int i = 0; i < source->slot_count; i++)
            set_slot(self, source->first_slot + i, shapes && shapes[0] + i < shapes[1] ? shapes[0] + i : -1);
    }
}
