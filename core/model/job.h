/* One board to cut, as the user described it. The core only reads it: its maker owns the arrays and text. */
#ifndef SL_CORE_MODEL_JOB_H
#define SL_CORE_MODEL_JOB_H

#include <stddef.h>

#include "core/base/geometry.h"

/* The core relies on these limits, and on sizes above 0, and kerf, trim and values of at least 0. */
#define SL_MAX_PIECE_TYPES 2000
#define SL_MAX_DEFECTS 5000
#define SL_MAX_SIDE (1000000 * SL_UNIT) /* also bounds pieces, kerf and trim */
#define SL_MAX_CAPACITY 50000
#define SL_MAX_VALUE 1e18

#define SL_NO_LIMIT INT64_MAX

typedef struct {
    const char *id;
    sl_length_t size[2];
    double value;
    int64_t quantity; /* or SL_NO_LIMIT */
    bool rotate;
    const char *const *allow; /* defect classes that the piece may contain */
    size_t allow_count;
} sl_piece_t;

typedef struct {
    sl_rect_t rect;         /* low <= high, clipped to the board */
    const char *class_name; /* or NULL */
} sl_defect_t;

typedef enum { SL_FIRST_ANY, SL_FIRST_CROSS, SL_FIRST_RIP } sl_first_cut_t;

/* All zero is a saw with no rules. */
typedef struct {
    sl_length_t kerf;
    sl_length_t trim_low[2];  /* left, bottom */
    sl_length_t trim_high[2]; /* right, top */
    int max_stages;           /* 0 for no limit */
    sl_first_cut_t first_cut;
    bool avoids_defects; /* the opposite of cut_through_defects */
    bool keeps_offcuts;
    sl_length_t min_offcut[2];
} sl_saw_t;

typedef struct {
    sl_length_t board[2];
    const sl_defect_t *defects;
    size_t defect_count;
    const sl_piece_t *pieces;
    size_t piece_count;
    sl_saw_t saw;
} sl_job_t;

/* No plan for this job has more pieces. Needs every limit above to hold but SL_MAX_CAPACITY. */
double sl_job_capacity(const sl_job_t *job);

#endif
