/* What the checker's files share: the board as a tree of panels, which grows as the cuts are made. */
#ifndef SL_CORE_CHECK_CHECKER_H
#define SL_CORE_CHECK_CHECKER_H

#include "core/model/plan.h"

typedef struct sl_sawn {
    sl_rect_t rect;
    struct sl_sawn *parent;
    struct sl_sawn *parts[2]; /* low and high, or NULL where the blade left nothing */
    struct sl_sawn *source;   /* the panel that its stage began with */
    struct sl_sawn *next_in_bucket;
    const sl_defect_t **defects; /* those that reach inside it */
    size_t defect_count;
    const sl_cut_t *cut;             /* that divides it, or NULL */
    const sl_placement_t *placement; /* that it is, or NULL */
    int stage;                       /* of the cut that made it */
    sl_axis_t made_on;
    int cuts_made; /* by the stage that begins with it */
    bool holds_piece;
    bool is_useful;
} sl_sawn_t;

typedef struct {
    const sl_job_t *job;
    sl_rect_t usable;
    sl_sawn_t *panels; /* the board first */
    size_t panel_count;
    sl_sawn_t **on_table; /* hash buckets of the panels that are neither cut nor claimed */
    size_t bucket_count;
    int64_t *copies;
    double growth; /* the value that pieces have above that of their listed sizes */
    bool out_of_memory;
} sl_checker_t;

/* Whether the defect, with the saw's margin, reaches inside rect. */
static inline bool sl_checker_hits(const sl_checker_t *self, const sl_defect_t *defect, const sl_rect_t *rect)
{
    sl_length_t margin = self->job->saw.defect_margin;
    for (int axis = 0; axis < 2; axis++)
        if (defect->rect.low[axis] - margin >= rect->high[axis] ||
            defect->rect.high[axis] + margin <= rect->low[axis])
            return false;
    return true;
}

void sl_checker_lay_board(sl_checker_t *self);

/* Puts the parent's wood from low to high on the table, if there is any. The parent's cut must be set. */
sl_sawn_t *sl_checker_lay_part(sl_checker_t *self, sl_sawn_t *parent, sl_length_t low, sl_length_t high);

/* The panel with just that outline, which leaves the table, or NULL. */
sl_sawn_t *sl_checker_take(sl_checker_t *self, const sl_rect_t *rect);

/* Each of the rest returns a fault as static text, or NULL. */
const char *sl_checker_make_cut(sl_checker_t *self, const sl_cut_t *cut);
const char *sl_checker_take_piece(sl_checker_t *self, const sl_placement_t *placement);
const char *sl_checker_take_offcut(sl_checker_t *self, const sl_rect_t *offcut);

/* These need every piece and offcut to have been taken. */
const char *sl_checker_judge_panels(const sl_checker_t *self);
const char *sl_checker_judge_arbor(const sl_checker_t *self, const sl_plan_t *plan);
const char *sl_checker_judge_stacks(const sl_checker_t *self, const sl_plan_t *plan);

#endif
