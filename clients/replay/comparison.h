/* What two runs over the same boards made of them. */
#ifndef SL_CLIENTS_REPLAY_COMPARISON_H
#define SL_CLIENTS_REPLAY_COMPARISON_H

#include "clients/shared/print.h"
#include "proto/job/pieces.h"

typedef enum { SL_ORIGINAL, SL_REPLAY, SL_RUNS } sl_run_t;

typedef struct {
    int64_t plans;
    int64_t boards_used; /* all but those that came after the order was complete */
    int64_t pieces;
    double board_area; /* of the boards used */
    double piece_area;
} sl_totals_t;

typedef struct {
    char *id;
    int64_t made[SL_RUNS];
    double area[SL_RUNS];
} sl_piece_count_t;

typedef struct {
    sl_piece_count_t *items; /* in order of id */
    size_t count;
    size_t capacity;
} sl_piece_counts_t;

/* All zero is an empty comparison. */
typedef struct {
    sl_totals_t runs[SL_RUNS];
    sl_piece_counts_t pieces;
    sl_piece_counts_t rows; /* the same by LIST/ID, since orders may share ids */
    int64_t refused;
} sl_comparison_t;

/* Takes a plan as it is published. Returns 0 or -ENOMEM. */
int sl_comparison_add(sl_comparison_t *self, sl_run_t run, const sl_node_t *plan);
void sl_comparison_free(sl_comparison_t *self);

/* How many more of a piece the original has made so far than the replay. A variable part is compared by
 * area, and counted in pieces of its largest size. */
int64_t sl_comparison_shortfall(const sl_comparison_t *self, const sl_piece_t *piece);

int sl_comparison_print(const sl_comparison_t *self, sl_format_t format);

#endif
