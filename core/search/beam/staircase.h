/* Branching for any board and saw, after Libralesso and Fontan (2021). A node is a staircase of closed
 * strips, the open strip's closed rows, and the open row; see stairs.h. A child adds one piece, so pieces
 * come in the order in which they leave the saw, and each rule is a test on a child. Its score is its pieces'
 * credit less the area that it has used up. */
#ifndef SL_CORE_SEARCH_BEAM_STAIRCASE_H
#define SL_CORE_SEARCH_BEAM_STAIRCASE_H

#include "core/search/beam/beam.h"

typedef struct sl_staircase sl_staircase_t;

/* NULL if memory is short. */
sl_staircase_t *sl_staircase_new(const sl_problem_t *problem);
void sl_staircase_destroy(sl_staircase_t **self);

typedef struct {
    sl_stage_t stage;     /* of level 1 */
    const double *prices; /* of each piece */
    double full_board;    /* what a board is expected to yield at those prices */
    sl_length_t feed;     /* of an arbor; see layout.h */
} sl_staircase_goal_t;

/* Runs one pass over the whole board, and adds its best layout. */
void sl_staircase_search(sl_staircase_t *self, sl_beam_t *beam, sl_beam_pass_t pass,
                         const sl_staircase_goal_t *goal, sl_budget_t *budget, sl_layout_t *layout);

#endif
