/* A job as the engines see it, with kerf and trim folded away.
 *
 * The origin is the trimmed board's corner. Every piece, and the board, is one kerf larger, and every
 * defect's low edges are one kerf higher. A cut is then a line with no width: the blade runs just below it. A
 * defect narrower than the blade turns inside out, and the usual overlap test stays right for it. Each axis
 * has its own kerf, and defects include the saw's margin. */
#ifndef SL_CORE_MODEL_PROBLEM_H
#define SL_CORE_MODEL_PROBLEM_H

#include "core/base/tuning.h"
#include "core/model/classes.h"
#include "core/model/rules.h"

/* Value as a whole number, in the problem's own unit. */
typedef int64_t sl_worth_t;

/* A piece of one size, lying one way. The shapes of one piece follow each other. */
typedef struct {
    sl_length_t size[2];
    sl_worth_t worth;
    sl_classes_t allows;
    int piece;
    bool rotated;
    sl_face_t good_face;
    sl_axis_t slack_axis;
    sl_length_t slack;  /* by which a variable piece may be larger still */
    double growth;      /* its area over that of the listed size */
    double growth_rate; /* for each unit of slack that is taken up */
} sl_shape_t;

typedef struct {
    sl_rect_t rect;
    sl_classes_t class_bit; /* 0 if no piece allows it */
} sl_folded_defect_t;

enum { SL_MAX_GRADES = 8 };

typedef struct {
    const sl_job_t *job;
    sl_rect_t board;
    sl_rules_t rules;
    const sl_tuning_t *tuning;
    bool keeps_end_whole; /* of a board that holds all that an order lacks */

    sl_shape_t *shapes; /* those that are wanted, even if too large for this board */
    int shape_count;
    int capacity;           /* no layout has more pieces */
    double worth_unit;      /* the value of one unit of worth */
    int *quantities;        /* of each piece */
    bool is_quantity_bound; /* whether any quantity can run out on this board */
    bool has_variable_pieces;
    bool has_every_size; /* of those that matters, so that a bound on the shapes is one on the pieces */

    sl_folded_defect_t *defects;
    int defect_count;

    /* A grade is a quality of wood: the classes that it may contain. Grade 0 is clear wood. */
    sl_classes_t grades[SL_MAX_GRADES];
    int grade_count;
    bool grades_complete; /* false if the job has more than fit, so that no search proves anything */
} sl_problem_t;

/* Returns 0 and a problem that refers to the job, or -ENOMEM. */
int sl_problem_new(const sl_job_t *job, sl_problem_t **out);
void sl_problem_destroy(sl_problem_t **self);

/* The greatest common divisor of all its lengths on the axis: the shapes', the board's and the defects'. */
sl_length_t sl_problem_step(const sl_problem_t *self, sl_axis_t axis);

/* A defect of the job with the saw's margin around it, in the board's real coordinates. */
sl_rect_t sl_defect_with_margin(const sl_job_t *job, const sl_defect_t *defect);

/* With the same worth. */
static inline sl_shape_t sl_shape_stretched(const sl_shape_t *shape, sl_length_t extra)
{
    sl_shape_t larger = *shape;
    larger.size[shape->slack_axis] += extra;
    larger.slack -= extra;
    larger.growth += shape->growth_rate * (double)extra;
    return larger;
}

/* Prices are for each piece at its listed size. */
static inline double sl_shape_price(const sl_shape_t *shape, const double *prices)
{
    return prices[shape->piece] * shape->growth;
}

static inline bool sl_shape_fits(const sl_shape_t *shape, const sl_rect_t *rect)
{
    return shape->size[SL_X] <= sl_rect_size(rect, SL_X) && shape->size[SL_Y] <= sl_rect_size(rect, SL_Y);
}

/* One shape stands for each piece that fits the board. */
static inline bool sl_shape_is_first_of_piece(const sl_problem_t *problem, const sl_shape_t *shape)
{
    for (const sl_shape_t *other = shape; other > problem->shapes && other[-1].piece == shape->piece; other--)
        if (sl_shape_fits(other - 1, &problem->board))
            return false;
    return sl_shape_fits(shape, &problem->board);
}

static inline double sl_shape_area(const sl_shape_t *shape)
{
    return (double)shape->size[SL_X] * (double)shape->size[SL_Y];
}

static inline bool sl_shape_accepts(const sl_shape_t *shape, sl_classes_t grade)
{
    return (shape->allows & grade) == grade;
}

static inline bool sl_defect_spoils(const sl_folded_defect_t *defect, sl_classes_t grade)
{
    return (defect->class_bit & grade) == 0;
}

static inline sl_length_t sl_cut_beside(const sl_problem_t *problem, const sl_folded_defect_t *defect,
                                        sl_axis_t axis, bool above)
{
    return sl_rules_cut_beside(&problem->rules, &defect->rect, axis, above);
}

static inline sl_length_t sl_cut_below(const sl_problem_t *problem, const sl_folded_defect_t *defect,
                                       sl_axis_t axis)
{
    return sl_cut_beside(problem, defect, axis, false);
}

static inline sl_length_t sl_cut_above(const sl_problem_t *problem, const sl_folded_defect_t *defect,
                                       sl_axis_t axis)
{
    return sl_cut_beside(problem, defect, axis, true);
}

#endif
