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

#define SL_MAX_LIMITED_STAGES 8
#define SL_MAX_POCKETS 64

#define SL_NO_LIMIT INT64_MAX

typedef struct {
    const char *id;
    sl_length_t size[2];
    double value;
    int64_t quantity; /* or SL_NO_LIMIT */
    int rank; /* never falls along a job's pieces; a piece gets only wood that the lower ranks cannot use */
    bool rotate;
    const char *const *allow; /* defect classes that the piece may contain */
    size_t allow_count;
    const char *const *allow_one_face; /* and those that it may contain if they are all on one face */
    size_t allow_one_face_count;
    sl_length_t max_size[2]; /* 0, or on one side the most that it may be; value grows with area */
    const char *stack; /* or NULL. Pieces of one stack have quantities, and leave the saw in their order. */
    const struct sl_listing *listing; /* the maker's own, which the core never reads */
} sl_piece_t;

typedef enum { SL_BOTH_FACES, SL_FRONT, SL_BACK } sl_face_t;

typedef struct {
    sl_rect_t rect;         /* low <= high; up to SL_MAX_SIDE off the largest board */
    const char *class_name; /* or NULL */
    sl_face_t face;
} sl_defect_t;

typedef enum { SL_FIRST_ANY, SL_FIRST_CROSS, SL_FIRST_RIP } sl_first_cut_t;

/* All zero sets no limit. */
typedef struct {
    sl_length_t min_strip, max_strip; /* across the stage's cuts, of each strip that holds a piece */
    bool limits_cuts;
    int max_cuts; /* in one strip of the stage before, or in the board */
} sl_stage_limits_t;

/* All zero is a saw with no rules. */
typedef struct {
    sl_length_t kerf;
    sl_length_t trim_low[2];  /* left, bottom */
    sl_length_t trim_high[2]; /* right, top */
    int max_stages;           /* 0 for no limit */
    sl_first_cut_t first_cut;
    bool avoids_defects; /* the opposite of cut_through_defects */
    bool avoids_shaving; /* the opposite of shave_before_piece */
    bool keeps_offcuts;
    sl_length_t min_offcut[2];
    bool has_own_kerf[2]; /* for cross cuts, and for rips; see sl_saw_kerf */
    sl_length_t own_kerf[2];
    sl_length_t defect_margin;
    sl_length_t min_waste;
    sl_stage_limits_t stages[SL_MAX_LIMITED_STAGES]; /* from stage 1; they need a first_cut */
    int stage_count;
    sl_length_t arbor[SL_MAX_POCKETS]; /* the widths of a gang rip's pockets; it needs SL_FIRST_RIP */
    int pocket_count;
} sl_saw_t;

/* The width of the blade that cuts on the axis. */
static inline sl_length_t sl_saw_kerf(const sl_saw_t *self, sl_axis_t axis)
{
    return self->has_own_kerf[axis] ? self->own_kerf[axis] : self->kerf;
}

typedef struct {
    sl_length_t board[2];
    const sl_defect_t *defects;
    size_t defect_count;
    const sl_piece_t *pieces;
    size_t piece_count;
    sl_saw_t saw;
} sl_job_t;

/* A piece of no value may stand in the way of the rest of its stack. */
static inline bool sl_piece_is_wanted(const sl_piece_t *self)
{
    return self->quantity > 0 && (self->value > 0 || self->stack);
}

/* At its listed size, turned if it may be. */
static inline bool sl_piece_fits(const sl_piece_t *self, const sl_length_t room[2])
{
    return (self->size[SL_X] <= room[SL_X] && self->size[SL_Y] <= room[SL_Y]) ||
           (self->rotate && self->size[SL_Y] <= room[SL_X] && self->size[SL_X] <= room[SL_Y]);
}

/* No plan for this job has more pieces. Needs every limit above to hold but SL_MAX_CAPACITY. */
double sl_job_capacity(const sl_job_t *job);

/* Makes these pieces of the stack unwanted, since one above them is not finished. The stack may be NULL. */
void sl_end_stack(const char *stack, sl_piece_t *pieces, size_t count);

#endif
