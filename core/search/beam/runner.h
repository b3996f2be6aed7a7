/* One beam search in a race: a branching scheme, a first cut and a set of prices. */
#ifndef SL_CORE_SEARCH_BEAM_RUNNER_H
#define SL_CORE_SEARCH_BEAM_RUNNER_H

#include "core/search/beam/corner.h"
#include "core/search/beam/staircase.h"
#include "core/search/incumbent.h"

/* What the runners of one thread share. */
typedef struct {
    sl_incumbent_t *incumbent;
    sl_budget_t *budget;
    sl_beam_t beam;
    sl_staircase_t *staircase;
    sl_blocks_t shapes;
    int *inventory;
    sl_layout_t layout;
} sl_track_t;

/* Returns false if memory is short. Free it either way. */
bool sl_track_init(sl_track_t *self, sl_incumbent_t *incumbent, sl_budget_t *budget);
void sl_track_free(sl_track_t *self);

/* Starts out zeroed but for its stage. */
typedef struct {
    sl_stage_t stage;
    sl_length_t feed; /* of an arbor */
    double *prices;
    sl_corner_t *corner; /* or NULL for a staircase */
    sl_blocks_t blocks;
    sl_table_set_t tables;

    sl_worth_t worth;  /* of its best layout */
    size_t pieces;     /* in that */
    double full_board; /* the prices of those */
    int width;         /* of its last pass */
    int64_t cost;      /* of that, in the unit of the budget */
    bool is_spent;     /* so a wider pass is impossible, or would find no more */
} sl_runner_t;

/* Each takes the arguments of sl_prices_set, and returns false if memory or time is short. Free the runner
 * either way. */
bool sl_runner_start_staircase(sl_runner_t *self, sl_track_t *track, double boards, double toll);
bool sl_runner_start_corner(sl_runner_t *self, sl_track_t *track, double boards, double toll, int table_side);
void sl_runner_free(sl_runner_t *self);

/* One pass over the whole board, whose layout goes to the incumbent. */
void sl_runner_run(sl_runner_t *self, sl_track_t *track, int width);

/* Runs a pass at every `stride`th of an arbor's likely feeds from the `first` on, and keeps to the best. */
void sl_runner_choose_feed(sl_runner_t *self, sl_track_t *track, int width, int first, int stride);

/* The buckets for a pass that is expected to place this many pieces. */
int sl_bucket_count(const sl_problem_t *problem, size_t pieces);

#endif
