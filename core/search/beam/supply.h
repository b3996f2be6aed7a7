/* The shapes that a staircase may take next, laid out for the kernel.
 *
 * Pieces come from sources, each of which offers only its first piece that has not run out. Pieces that
 * differ only in their names share a source, since trying them in every order would fill the beam with copies
 * of one layout. A stack is a source too. */
#ifndef SL_CORE_SEARCH_BEAM_SUPPLY_H
#define SL_CORE_SEARCH_BEAM_SUPPLY_H

#include "core/kernel/kernel.h"
#include "core/model/problem.h"

typedef struct {
    int first, end; /* in the supply's pieces */
    int next;       /* the one on offer */
    int first_slot, slot_count;
    bool is_stale;
} sl_source_t;

typedef struct {
    const sl_problem_t *problem;
    sl_candidates_t candidates;
    int *shapes;      /* in each slot of the candidates */
    float *credits;   /* of each shape */
    sl_axis_t axis;   /* of the first stage */
    float *numbers;   /* that the candidates point into */
    int *pieces;      /* of all sources, in order */
    int *source_of;   /* each piece */
    int *first_shape; /* of each piece, and then the number of shapes */
    sl_source_t *sources;
    int source_count;
    int *stale;
    int stale_count;
} sl_supply_t;

/* Returns false if memory is short. Free it either way. */
bool sl_supply_init(sl_supply_t *self, const sl_problem_t *problem);
void sl_supply_free(sl_supply_t *self);

/* Readies it for a pass, once the credits are set. */
void sl_supply_start(sl_supply_t *self, sl_axis_t axis);

static inline void sl_supply_mark_stale(sl_supply_t *self, int piece)
{
    int source = self->source_of[piece];
    if (!self->sources[source].is_stale)
        self->stale[self->stale_count++] = source;
    self->sources[source].is_stale = true;
}

/* Brings the candidates in line with the inventory. */
void sl_supply_refresh(sl_supply_t *self, const int *inventory);

/* A length as a share of the board's. */
static inline float sl_share_of(const sl_problem_t *problem, sl_axis_t axis, sl_length_t length)
{
    return (float)length * (1 / (float)problem->board.high[axis]);
}

#endif
