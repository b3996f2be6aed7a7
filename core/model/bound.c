#include "core/model/bound.h"

#include <math.h>
#include <stdlib.h>

#include "core/base/array.h"
#include "core/model/defects.h"
#include "core/model/sums.h"

/* Leaving defects out keeps a bound true, and this one quick. */
enum { MAX_COUNTED_DEFECTS = 64 };

/* The most of each, among the shapes of one piece. */
typedef struct {
    double density;
    double largest; /* area */
    double copies;
} supply_t;

static int densest_first(const void *a, const void *b)
{
    return SL_COMPARE(((const supply_t *)b)->density, ((const supply_t *)a)->density);
}

/* Along any line, a run between defects that is shorter than every piece is lost. */
static double usable_area(const sl_problem_t *problem, sl_defects_t defects, sl_axis_t along,
                          sl_length_t shortest)
{
    sl_axis_t across = sl_other(along);
    const sl_rect_t *board = &problem->board;
    sl_length_t edges[2 * MAX_COUNTED_DEFECTS + 2] = {0, board->high[across]};
    int count = 2;
    for (int i = 0; i < defects.count; i++) {
        edges[count++] = SL_MAX(defects.items[i].rect.low[across], 0);
        edges[count++] = SL_MIN(defects.items[i].rect.high[across], board->high[across]);
    }
    count = sl_lengths_sort(edges, count);
    sl_defects_sort(defects, along);
    double area = 0;
    for (int e = 1; e < count; e++) {
        sl_length_t from = 0;
        sl_length_t usable = 0;
        for (int i = 0; i <= defects.count; i++) {
            const sl_rect_t *defect = i < defects.count ? &defects.items[i].rect : NULL;
            if (defect && (defect->low[across] > edges[e - 1] || defect->high[across] < edges[e]))
                continue;
            sl_length_t run = (defect ? defect->low[along] : board->high[along]) - from;
            usable += run >= shortest ? run : 0;
            from = defect ? SL_MAX(from, defect->high[along]) : from;
        }
        area += (double)SL_MIN(usable, board->high[along]) * (double)(edges[e] - edges[e - 1]);
    }
    return area;
}

static double clear_area(const sl_problem_t *problem, const sl_length_t shortest[2])
{
    sl_folded_defect_t items[MAX_COUNTED_DEFECTS];
    sl_defects_t defects = {items, 0};
    for (int i = 0;
         problem->grades_complete && i < problem->defect_count && defects.count < MAX_COUNTED_DEFECTS; i++)
        if (problem->defects[i].class_bit == 0)
            items[defects.count++] = problem->defects[i];
    return fmin(usable_area(problem, defects, SL_X, shortest[SL_X]),
                usable_area(problem, defects, SL_Y, shortest[SL_Y]));
}

sl_worth_t sl_bound_from(double worth)
{
    return (sl_worth_t)fmin(floor(worth * (1 + 1e-12)), 0x1.8p62);
}

sl_worth_t sl_bound_by_area(const sl_problem_t *problem)
{
    supply_t *supplies = sl_array_new((size_t)problem->shape_count, sizeof *supplies);
    if (!supplies)
        return sl_bound_from(INFINITY);
    sl_length_t shortest[2] = {INT64_MAX, INT64_MAX};
    size_t count = 0;
    int last_piece = -1;
    for (int i = 0; i < problem->shape_count; i++) {
        const sl_shape_t *shape = &problem->shapes[i];
        if (!sl_shape_fits(shape, &problem->board))
            continue;
        shortest[SL_X] = SL_MIN(shortest[SL_X], shape->size[SL_X]);
        shortest[SL_Y] = SL_MIN(shortest[SL_Y], shape->size[SL_Y]);
        count += shape->piece != last_piece;
        last_piece = shape->piece;
        supply_t *supply = &supplies[count - 1];
        double area = sl_shape_area(shape);
        supply->density = fmax(supply->density, (double)shape->worth / area);
        supply->largest = fmax(supply->largest, area);
        supply->copies = fmax(supply->copies, fmin(problem->quantities[shape->piece],
                                                   floor(sl_rect_area(&problem->board) / area + 1e-9)));
    }
    qsort(supplies, count, sizeof *supplies, densest_first);
    double room = count > 0 ? clear_area(problem, shortest) : 0;
    double worth = 0;
    for (size_t i = 0; i < count && room > 0; i++) {
        double area = supplies[i].copies * supplies[i].largest;
        worth += supplies[i].density * fmin(area, room);
        room -= area;
    }
    free(supplies);
    return sl_bound_from(worth);
}
