/* Reads the plans that answer.c writes. sl_plan_decode gives all of a plan's shapes, and refuses a plan that
 * cannot be drawn. The summaries never fail, for those who count or list plans, which may have been edited by
 * hand or come from another version. */
#ifndef SL_PROTO_JOB_PLAN_DECODER_H
#define SL_PROTO_JOB_PLAN_DECODER_H

#include "core/model/plan.h"
#include "proto/codec/field.h"
#include "proto/job/answer.h"
#include "proto/job/extras.h"
#include "proto/job/face.h"

typedef struct {
    sl_rect_t rect;
    const char *name;  /* of the piece or the defect's class, or NULL */
    sl_face_t face;    /* a piece's good one, or the one that a defect is on */
    const char *stack; /* or NULL */
    bool rotated;
    const char *cutlist; /* or NULL */
    sl_extras_t columns; /* of the piece's row in that list */
    bool may_rotate;     /* as far as the plan tells */
} sl_mark_t;

/* Orders pieces by their cut list and their id, which together tell them apart. */
int sl_mark_compare(const sl_mark_t *a, const sl_mark_t *b);

typedef struct {
    sl_mark_t *items;
    size_t count;
} sl_marks_t;

typedef struct {
    const char *id;
    const char *station; /* or NULL */
    const char *status;
    const char *note; /* or NULL */
    const char *unit; /* mm, cm, m, in or ft; or NULL */
    int64_t seq;
    int64_t attempt;         /* above 1 if the board was planned again */
    int64_t planned_unix_ms; /* or 0 */
    double yield;
    sl_length_t board[2];
    const char *material;  /* or NULL */
    sl_length_t thickness; /* or 0 */
    const char *cutlist;   /* the one that all pieces are from, or NULL */
    bool mixes_orders;
    sl_length_t kerf[2]; /* of cross cuts, and of rips */
    sl_length_t defect_margin;
    int max_stages;     /* or 0 */
    bool limits_strips; /* by `stages` */
    bool may_shave;     /* before a piece */
    sl_length_t arbor[SL_MAX_POCKETS];
    int pocket_count; /* 0 unless the plan says where the arbor is */
    sl_length_t arbor_at;
    sl_marks_t pieces, defects, offcuts;
    sl_cut_t *cuts;
    size_t cut_count;
} sl_decoded_plan_t;

/* The result lives in the zone of the plan's node. Returns 0, or a negative errno and the node's refusal. */
int sl_plan_decode(const sl_node_t *plan, sl_decoded_plan_t *out);

static inline double sl_in_units(sl_length_t length)
{
    return (double)length / SL_UNIT;
}

/* A piece's length (SL_X) or width as its list has them, however it lies on the board. */
static inline sl_length_t sl_mark_side(const sl_mark_t *mark, sl_axis_t side)
{
    return sl_rect_size(&mark->rect, mark->rotated ? sl_other(side) : side);
}

/* What to set on the fence: from the panel's low edge to the blade. */
static inline sl_length_t sl_fence(const sl_cut_t *cut)
{
    return cut->at - cut->panel.low[cut->axis];
}

/* The wood that a blade of the arbor takes, from 0 to pocket_count. Returns false if it misses the board. */
bool sl_plan_blade(const sl_decoded_plan_t *self, int index, sl_rect_t *out);

/* A defect with its margin, as far as that is on the board. Returns false if there is no margin there. */
bool sl_plan_margin(const sl_decoded_plan_t *self, const sl_rect_t *defect, sl_rect_t *out);

/* What can be told of any message that is taken for a plan. A number that is missing or is no number is 0. */
typedef struct {
    bool has_status; /* one that this version knows */
    sl_status_t status;
    double board_area; /* 0 for a spare board, which is not used up */
    double yield;
    double elapsed_ms, time_limit_ms;
} sl_plan_summary_t;

sl_plan_summary_t sl_plan_summarize(const sl_node_t *plan);

/* The same without unpacking the placements and cuts, or allocating. */
sl_plan_summary_t sl_plan_summarize_bytes(sl_bytes_t plan);

typedef struct {
    msgpack_object piece; /* its id as it was sent, or nil */
    double area;
    msgpack_object cutlist; /* likewise */
} sl_placement_summary_t;

size_t sl_plan_placement_count(const sl_node_t *plan);
sl_placement_summary_t sl_plan_placement(const sl_node_t *plan, size_t index);

/* Whether the plan was made from a cut list that had nothing left for its board. */
bool sl_plan_follows_complete_order(const sl_node_t *plan);

#endif
