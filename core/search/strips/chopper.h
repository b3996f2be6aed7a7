/* The best row of pieces in one strip, by a dynamic program over evenly spaced places for its cuts. */
#ifndef SL_CORE_SEARCH_STRIPS_CHOPPER_H
#define SL_CORE_SEARCH_STRIPS_CHOPPER_H

#include "core/model/defects.h"
#include "core/model/layout.h"

/* A piece that the strip's width suits. Lengths are in steps. */
typedef struct {
    const sl_shape_t *shape;
    int least, most;
    double value, gain; /* at its least length, and for each further step */
    int from;           /* the first place past the defects so far */
    int *queue;         /* of starts, the most promising first, if its length varies */
    int head, tail;
} sl_chopper_item_t;

typedef struct {
    const sl_problem_t *problem;
    sl_axis_t axis; /* of the row's cuts */
    sl_length_t step;
    int last;                 /* place on the board */
    sl_strip_limits_t limits; /* on a piece's length */
    int near, far;        /* steps of waste that the blade takes whole, and of the least that it may leave */
    sl_defects_t defects; /* sorted on the axis */
    const double *prices; /* the share of its worth at which each piece counts; 0 leaves it out */

    sl_chopper_item_t *items;
    int item_count;
    int *queues;
    double *ends;   /* for each place, the best row whose last piece ends there */
    double *starts; /* and the best after which a piece may start there */
    bool *is_barred;
    int64_t work;
} sl_chopper_t;

/* Returns false if memory is short. Free it either way. */
bool sl_chopper_init(sl_chopper_t *self, const sl_problem_t *problem, sl_axis_t axis, sl_length_t step,
                     const double *prices);
void sl_chopper_free(sl_chopper_t *self);

/* Whether the saw may free the shape, or a larger size of it, from a strip so wide. */
static inline bool sl_shape_suits_strip(const sl_shape_t *shape, sl_axis_t across, sl_length_t width)
{
    sl_length_t extra = width - shape->size[across];
    return shape->growth == 1 && extra >= 0 && extra <= (shape->slack_axis == across ? shape->slack : 0);
}

/* The value of the best row in a strip that runs the board's whole length. */
double sl_chopper_value(sl_chopper_t *self, const sl_rect_t *strip);

/* Adds that row's pieces, and their cuts if the rules are strict. When one runs out its price
 * becomes 0, and the rest of the strip is planned again. Returns whether none did. */
bool sl_chopper_lay(sl_chopper_t *self, const sl_rect_t *strip, double *prices, int *inventory,
                    sl_layout_t *layout);

#endif
