/* May this saw make this cut? Every search, and the sequencer, asks here and reads no rule of the saw for
 * itself. Only the checker has its own copy of the answers, on purpose. Lengths are folded; see problem.h. */
#ifndef SL_CORE_MODEL_RULES_H
#define SL_CORE_MODEL_RULES_H

#include "core/model/job.h"

/* ---- Stages */

/* What a panel may still undergo: cuts on the axis are free, and each change of axis uses up a stage. */
typedef struct {
    sl_axis_t axis;
    int left; /* this stage included; SL_UNSTAGED for no limit */
} sl_stage_t;

enum { SL_UNSTAGED = 0 };

static inline bool sl_stage_is_limited(sl_stage_t stage)
{
    return stage.left != SL_UNSTAGED;
}

/* Whether there is a limit, and it allows a further stage. */
static inline bool sl_stage_has_next(sl_stage_t stage)
{
    return stage.left > 1;
}

/* The last stage cannot trim across its axis, so a piece must have just its panel's width. */
static inline bool sl_stage_is_last(sl_stage_t stage)
{
    return stage.left == 1;
}

/* Whether its strips go to the last stage, and so must be cut to just the width of their pieces. */
static inline bool sl_stage_makes_last_strips(sl_stage_t stage)
{
    return stage.left == 2;
}

/* Whether a panel may be cut on the axis, in this stage or a later one. */
static inline bool sl_stage_may_cut(sl_stage_t stage, sl_axis_t axis)
{
    return axis == stage.axis || !sl_stage_is_last(stage);
}

/* Whether such a cut uses up no stage. */
static inline bool sl_stage_cuts_freely(sl_stage_t stage, sl_axis_t axis)
{
    return axis == stage.axis || !sl_stage_is_limited(stage);
}

static inline sl_stage_t sl_stage_next(sl_stage_t stage)
{
    return (sl_stage_t){sl_other(stage.axis), sl_stage_is_limited(stage) ? stage.left - 1 : SL_UNSTAGED};
}

/* Where there is a limit. */
static inline sl_stage_t sl_stage_before(sl_stage_t stage)
{
    return (sl_stage_t){sl_other(stage.axis), stage.left + 1};
}

/* The axis of the last stage, where there is a limit. */
static inline sl_axis_t sl_last_axis(sl_stage_t stage)
{
    return stage.left % 2 ? stage.axis : sl_other(stage.axis);
}

/* Tables and dense passes have a layer for each stage: 1 for the last, 2 for the one before, and so on. With
 * no limit there is only layer 0. */
static inline int sl_stage_layer(sl_stage_t stage)
{
    return stage.left;
}

/* ---- The rules of a job */

/* All the rules that decide what clear wood can yield. Tables are cached under the bytes of this struct, so a
 * rule that is added here cannot be left out of their key. */
typedef struct {
    sl_stage_t starts[2]; /* the stages in which a board may start; zero past the count */
    int start_count;
} sl_clear_rules_t;

bool sl_clear_rules_equal(const sl_clear_rules_t *a, const sl_clear_rules_t *b);

/* How far apart two cuts may lie with only waste between them: so close that the blade takes it away whole,
 * or at least so far. */
typedef struct {
    sl_length_t most_shaved, least;
} sl_gap_limits_t;

/* Waste either has a strip after it, or ends the panel that its stage began with. */
typedef enum { SL_BEFORE_STRIP, SL_AT_END } sl_gap_t;

typedef struct {
    const sl_saw_t *saw;
    sl_clear_rules_t clear;
    bool avoids_defects; /* and the board has some */
    sl_length_t kerf[2];
    sl_gap_limits_t gaps[2][2]; /* by sl_gap_t and axis */
    bool limits_gaps;
    bool limits_strips; /* by a stage's limits or an arbor, so that a cut's number matters */
    bool has_stacks;
} sl_rules_t;

sl_rules_t sl_rules_of(const sl_job_t *job, bool has_defects);

/* Under strict rules a part of a valid layout need not be valid, and pieces cannot slide to the origin.
 * Tables and dense passes then know only the looser problem: their bounds hold, but their layouts may not. */
static inline bool sl_rules_are_strict(const sl_rules_t *self)
{
    return self->limits_gaps || self->limits_strips || self->has_stacks;
}

/* Whether a layout that comes without its cuts has a fair chance of meeting the rules. */
static inline bool sl_rules_can_find_cuts(const sl_rules_t *self)
{
    return !self->has_stacks && self->saw->pocket_count == 0;
}

/* The same rules with another limit on the stages, for a search that cannot take the true one. */
sl_rules_t sl_rules_with_stages(const sl_rules_t *self, int stages);

/* Whether a search under these rules may find layouts that the saw cannot cut. A changed part of a layout can
 * lengthen its neighbours' cuts, and so run them into a defect. */
bool sl_rules_need_sequencing(const sl_rules_t *self);

/* ---- Defects */

static inline bool sl_rules_may_cut_defects(const sl_rules_t *self)
{
    return !self->avoids_defects;
}

/* How far a cut must keep from a defect's edges. */
static inline sl_length_t sl_rules_clearance(const sl_rules_t *self, sl_axis_t axis)
{
    return self->avoids_defects ? self->kerf[axis] : 0;
}

/* The closest cut below a defect, or above it. */
static inline sl_length_t sl_rules_cut_beside(const sl_rules_t *self, const sl_rect_t *defect, sl_axis_t axis,
                                              bool above)
{
    return above ? defect->high[axis] + sl_rules_clearance(self, axis)
                 : defect->low[axis] - sl_rules_clearance(self, axis);
}

/* Whether a defect in a panel keeps the saw from cutting that panel there. */
static inline bool sl_rules_bar_cut(const sl_rules_t *self, const sl_rect_t *defect, sl_axis_t axis,
                                    sl_length_t at)
{
    return self->avoids_defects && sl_rules_cut_beside(self, defect, axis, false) < at &&
           at < sl_rules_cut_beside(self, defect, axis, true);
}

/* Whether enough stages are left to cut around the defects in a strip. */
static inline bool sl_rules_may_part_strip(const sl_rules_t *self, sl_stage_t stage)
{
    return !sl_stage_is_last(stage) && !(sl_stage_makes_last_strips(stage) && self->avoids_defects);
}

/* ---- Limits on cuts */

static inline bool sl_rules_allow_waste(const sl_rules_t *self, sl_gap_t gap, sl_axis_t axis,
                                        sl_length_t size)
{
    return size >= self->gaps[gap][axis].least || size <= self->gaps[gap][axis].most_shaved;
}

/* On the strips of one stage, and on its cuts in one strip of the stage before. */
typedef struct {
    sl_length_t least, most;
    int cuts;
} sl_strip_limits_t;

/* For a stage, counted from 1, that cuts on the axis. */
sl_strip_limits_t sl_rules_strip_limits(const sl_rules_t *self, int stage, sl_axis_t axis);

static inline bool sl_rules_have_arbor(const sl_rules_t *self)
{
    return self->saw->pocket_count > 0;
}

/* Writes where an arbor's blades lie, from 0 for the first, and returns their number, or 0 for no arbor. */
int sl_rules_blades(const sl_rules_t *self, sl_length_t blades[SL_MAX_POCKETS + 1]);

/* ---- A sequence of cuts */

/* A cut's number and axis. Trim cuts are stage 0. */
typedef struct {
    int stage;
    sl_axis_t axis;
} sl_cut_stage_t;

/* Whether stage 1 may be on the axis. */
bool sl_rules_may_start_on(const sl_rules_t *self, sl_axis_t axis);

/* The stage of a cut on the axis, in a panel that the given cut has made. */
sl_cut_stage_t sl_rules_next_cut(const sl_rules_t *self, sl_cut_stage_t made_by, sl_axis_t axis);

bool sl_rules_allow_stage(const sl_rules_t *self, sl_cut_stage_t cut);

/* Whether every trim line needs a cut, even one that no piece touches: the margin must be kept from an
 * offcut, or the blade from the margin's defects. */
bool sl_rules_trim_every_side(const sl_rules_t *self);

#endif
