#include "core/search/beam/prices.h"

#include <math.h>
#include <stdlib.h>

#include "core/base/array.h"

static int densest_first(const void *left, const void *right)
{
    const sl_shape_t *a = *(const sl_shape_t *const *)left, *b = *(const sl_shape_t *const *)right;
    int order = SL_COMPARE((double)b->worth / sl_shape_area(b), (double)a->worth / sl_shape_area(a));
    return order ? order : SL_COMPARE(a, b);
}

static double marginal_density(const sl_problem_t *problem, double boards)
{
    const sl_shape_t **shapes = sl_array_new((size_t)problem->shape_count, sizeof(const sl_shape_t *));
    size_t count = 0;
    for (int i = 0; shapes && i < problem->shape_count; i++) {
        const sl_shape_t *shape = &problem->shapes[i];
        if (sl_shape_is_first_of_piece(problem, shape))
            shapes[count++] = shape;
    }
    if (count > 0)
        qsort(shapes, count, sizeof(const sl_shape_t *), densest_first);
    double room = sl_rect_area(&problem->board) * boards, density = 0;
    for (size_t i = 0; i < count && room > 0; i++) {
        density = (double)shapes[i]->worth / sl_shape_area(shapes[i]);
        room -= sl_shape_area(shapes[i]) * problem->quantities[shapes[i]->piece];
    }
    free(shapes);
    return density;
}

/* From 1 for a piece whose copies cover no wood, down towards 0. */
static double scarcity(const sl_problem_t *problem, const sl_shape_t *shape, int copies)
{
    return 1 / (1 + sl_shape_area(shape) * copies / sl_rect_area(&problem->board) /
                        problem->tuning->scarce_share);
}

void sl_prices_set(const sl_problem_t *problem, double boards, double toll, double *prices)
{
    double density = marginal_density(problem, boards);
    for (int i = 0; i < problem->shape_count; i++) {
        const sl_shape_t *shape = &problem->shapes[i];
        prices[shape->piece] =
            (double)shape->worth - toll * fmax((double)shape->worth - density * sl_shape_area(shape), 0);
        prices[shape->piece] *= (1 - problem->tuning->scarcity_toll *
                                         scarcity(problem, shape, problem->quantities[shape->piece])) /
                                shape->growth;
    }
}

void sl_prices_shake(const sl_problem_t *problem, const double *prices, sl_random_t *random, double *shaken)
{
    double noise = problem->tuning->polish_noise * sl_random_unit(random);
    double toll = problem->tuning->polish_scarcity_toll * sl_random_unit(random);
    for (const sl_shape_t *shape = problem->shapes; shape < problem->shapes + problem->shape_count; shape++)
        shaken[shape->piece] = prices[shape->piece] * (1 + noise * (2 * sl_random_unit(random) - 1) -
                                                       toll * scarcity(problem, shape, 1));
}
