#include "core/model/shapes.h"

#include <math.h>
#include <stdlib.h>

#include "core/base/array.h"

/* A variable piece gets a shape of every size that matters if they are few, or else of some sizes. */
enum { MAX_DECIMALS = 12, ALL_SIZES = 48, SOME_SIZES = 12, MAX_FURTHER_SHAPES = 400 };

/* Leaves room to add up the most pieces that a board can hold. */
#define MAX_WORTH (0x1p62 / SL_MAX_CAPACITY)

typedef struct {
    sl_shape_t *items;
    size_t count, capacity;
} shapes_t;

static sl_shape_t shape_of(const sl_problem_t *problem, int index, bool rotated)
{
    const sl_piece_t *piece = &problem->job->pieces[index];
    sl_shape_t shape = {.growth = 1, .piece = index, .rotated = rotated};
    for (sl_axis_t axis = SL_X; axis <= SL_Y; axis++) {
        sl_axis_t side = rotated ? sl_other(axis) : axis;
        shape.size[axis] = piece->size[side] + problem->rules.kerf[axis];
        sl_length_t slack =
            SL_MIN(piece->max_size[side] - piece->size[side], problem->board.high[axis] - shape.size[axis]);
        if (slack > 0) {
            shape.slack = slack;
            shape.slack_axis = axis;
            shape.growth_rate = 1 / (double)piece->size[side];
        }
    }
    shape.slack *= sl_shape_fits(&shape, &problem->board);
    return shape;
}

static bool looks_alike_turned(const sl_piece_t *piece)
{
    return piece->size[SL_X] == piece->size[SL_Y] && piece->max_size[SL_X] == piece->max_size[SL_Y];
}

/* A face is left out if the other allows all that it does. */
static bool add_listed_size(const sl_problem_t *problem, sl_class_table_t *classes, int index,
                            shapes_t *shapes)
{
    const sl_piece_t *piece = &problem->job->pieces[index];
    sl_classes_t front = sl_class_table_allowed(classes, piece, SL_FRONT);
    sl_classes_t back = piece->allow_one_face_count ? sl_class_table_allowed(classes, piece, SL_BACK) : front;
    const bool shows[] = {[SL_FRONT] = front == back || (front & ~back), [SL_BACK] = back & ~front};
    for (sl_face_t face = SL_FRONT; face <= SL_BACK; face++) {
        for (int turn = 0; shows[face] && turn <= (piece->rotate && !looks_alike_turned(piece)); turn++) {
            sl_shape_t shape = shape_of(problem, index, turn);
            shape.allows = face == SL_FRONT ? front : back;
            shape.good_face = piece->allow_one_face_count ? face : SL_BOTH_FACES;
            if (!SL_APPEND(shapes, shape))
                return false;
        }
    }
    return true;
}

/* The most valuable layouts are vertices of a system of differences, so they lie on the grid of the job's
 * common divisor. */
static bool choose_steps(const sl_problem_t *problem, sl_length_t steps[2])
{
    sl_length_t all = 0;
    bool are_few = true;
    for (sl_axis_t axis = SL_X; axis <= SL_Y; axis++)
        steps[axis] = sl_problem_step(problem, axis);
    for (const sl_shape_t *shape = problem->shapes; shape < problem->shapes + problem->shape_count; shape++) {
        sl_length_t sizes = shape->slack / steps[shape->slack_axis];
        are_few &= sizes <= ALL_SIZES;
        all += sizes;
    }
    return are_few && all <= MAX_FURTHER_SHAPES;
}

/* Thinned sizes do not depend on the defects, so that the boards of a list share tables. */
static bool add_further_sizes(sl_problem_t *problem, int variable_count)
{
    sl_length_t steps[2];
    problem->has_every_size = choose_steps(problem, steps);
    int some = SL_MIN(SOME_SIZES, SL_MAX(MAX_FURTHER_SHAPES / variable_count, 1));
    shapes_t all = {0};
    bool has_memory = true;
    for (const sl_shape_t *shape = problem->shapes; shape < problem->shapes + problem->shape_count; shape++) {
        sl_length_t step = steps[shape->slack_axis];
        if (!problem->has_every_size && shape->slack > 0) {
            sl_length_t unit = sl_gcd(sl_gcd(shape->size[shape->slack_axis], shape->slack), SL_UNIT);
            step = (shape->slack + some * unit - 1) / (some * unit) * unit;
        }
        for (sl_length_t extra = 0; extra < shape->slack + step && has_memory; extra += step)
            has_memory = SL_APPEND(&all, sl_shape_stretched(shape, SL_MIN(extra, shape->slack)));
    }
    free(problem->shapes);
    problem->shapes = all.items;
    problem->shape_count = (int)all.count;
    return has_memory;
}

static double value_of(const sl_problem_t *problem, const sl_shape_t *shape)
{
    return problem->job->pieces[shape->piece].value * shape->growth;
}

static bool is_whole(double number)
{
    return fabs(number - rint(number)) <= number * 1e-15;
}

/* The smallest power of ten that makes every value whole, or else the largest scale that fits. */
static double value_scale(const sl_problem_t *problem)
{
    const sl_shape_t *end = problem->shapes + problem->shape_count;
    double largest = 0;
    for (const sl_shape_t *shape = problem->shapes; shape < end; shape++)
        if (sl_shape_fits(shape, &problem->board))
            largest = fmax(largest, value_of(problem, shape));
    if (problem->has_variable_pieces && largest > 0)
        return ldexp(1, ilogb(fmin(MAX_WORTH / largest, 1e300)));
    double scale = 1;
    for (int decimals = 0; decimals <= MAX_DECIMALS && largest * scale <= MAX_WORTH; decimals++) {
        const sl_shape_t *shape = problem->shapes;
        while (shape < end && is_whole(value_of(problem, shape) * scale))
            shape++;
        if (shape == end)
            return scale;
        scale *= 10;
    }
    return largest > 0 ? fmin(MAX_WORTH / largest, 1e300) : 1;
}

static void set_worths(sl_problem_t *problem)
{
    double scale = value_scale(problem);
    sl_shape_t *end = problem->shapes + problem->shape_count;
    sl_worth_t common = problem->has_variable_pieces ? 1 : 0;
    for (sl_shape_t *shape = problem->shapes; shape < end; shape++) {
        double value = value_of(problem, shape);
        double worth = fmin(value * scale, 2 * MAX_WORTH); /* caps only pieces that do not fit */
        shape->worth = (sl_worth_t)fmax(is_whole(worth) ? rint(worth) : ceil(worth), value > 0);
        common = sl_gcd(shape->worth, common);
    }
    common = SL_MAX(common, 1);
    for (sl_shape_t *shape = problem->shapes; shape < end; shape++)
        shape->worth /= common;
    problem->worth_unit = 1 / scale * (double)common;
}

bool sl_shapes_make(sl_problem_t *problem, sl_class_table_t *classes)
{
    shapes_t shapes = {0};
    bool has_memory = SL_RESERVE(&shapes, 2 * problem->job->piece_count + 1);
    for (int i = 0; has_memory && i < (int)problem->job->piece_count; i++)
        if (sl_piece_is_wanted(&problem->job->pieces[i]))
            has_memory = add_listed_size(problem, classes, i, &shapes);
    problem->shapes = shapes.items;
    problem->shape_count = (int)shapes.count;
    int variable_count = 0;
    for (size_t i = 0; i < shapes.count; i++)
        variable_count += shapes.items[i].slack > 0;
    problem->has_variable_pieces = variable_count > 0;
    problem->has_every_size = true;
    if (!has_memory || (variable_count > 0 && !add_further_sizes(problem, variable_count)))
        return false;
    set_worths(problem);
    return true;
}
