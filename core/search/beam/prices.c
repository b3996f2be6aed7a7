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
        if (sl_shape_fits(shape, &problem->board) && (count == 0 || shapes[count - 1]->piece != shape->piece))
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

void sl_prices_set(const sl_problem_t *problem, double boards, double toll, double *prices)
{
    double density = marginal_density(problem, boards);
    for (int i = 0; i < problem->shape_count; i++) {
        const sl_shape_t *shape = &problem->shapes[i];
        prices[shape->piece] =
            (double)shape->worth - toll * fmax((double)shape->worth - density * sl_shape_area(shape), 0);
        double all = sl_shape_area(shape) * problem->quantities[shape->piece] / sl_rect_area(&problem->board);
        prices[shape->piece] *=
            (1 - problem->tuning->scarcity_toll / (1 + all / problem->tuning->scarce_share)) / shape->growth;
    }
}
