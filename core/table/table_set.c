#include "core/table/table_set.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>

#include "core/base/array.h"
#include "core/table/table_build.h"

/* A piece with a quantity may be so small that rounding its score up would overflow a table. */
#define MAX_COPIES 0x1p22

/* Leaves the cache room for the coarser table that serves while a fine one is built. */
#define MAX_CACHE_SHARE 0.5

static double price_of(const sl_shape_t *shape, const double *prices)
{
    return prices ? sl_shape_price(shape, prices) : (double)shape->worth;
}

static double copies_in(const sl_shape_t *shape, const sl_rect_t *rect)
{
    return sl_shape_fits(shape, rect) ? sl_rect_area(rect) / sl_shape_area(shape) : 0;
}

/* A power of two, and 1 for the pieces' own worth wherever that fits, so that the boards of a list share
 * tables. */
static double choose_scale(const sl_problem_t *problem, const sl_rect_t *rect, const double *prices)
{
    double most = 0;
    for (int i = 0; i < problem->shape_count; i++) {
        double copies = copies_in(&problem->shapes[i], rect);
        if (copies <= MAX_COPIES)
            most = fmax(most, copies * price_of(&problem->shapes[i], prices));
    }
    double scale = most > 0 ? ldexp(1, ilogb((SL_SCORE_CEILING - 2 * MAX_COPIES) / most)) : 1;
    return prices ? scale : fmin(scale, 1);
}

static int list_items(sl_table_set_t *self, const sl_problem_t *problem, const sl_rect_t *rect,
                      const double *prices)
{
    *self = (sl_table_set_t){.scale = choose_scale(problem, rect, prices),
                             .offers_everything = problem->grades_complete && problem->has_every_size};
    for (int g = 0; g < problem->grade_count; g++) {
        sl_grade_table_t *grade_table = &self->by_grade[self->grade_count++];
        grade_table->grade = problem->grades[g];
        grade_table->items = sl_array_new((size_t)problem->shape_count, sizeof *grade_table->items);
        grade_table->shapes = sl_array_new((size_t)problem->shape_count, sizeof(const sl_shape_t *));
        if (!grade_table->items || !grade_table->shapes)
            return -ENOMEM;
        for (int i = 0; i < problem->shape_count; i++) {
            const sl_shape_t *shape = &problem->shapes[i];
            double score = fmin(ceil(price_of(shape, prices) * self->scale), SL_SCORE_CEILING);
            double copies = copies_in(shape, rect);
            self->offers_everything &= copies <= MAX_COPIES;
            if (score <= 0 || copies > MAX_COPIES || (prices && copies == 0) ||
                !sl_shape_accepts(shape, grade_table->grade))
                continue;
            grade_table->items[grade_table->count] =
                (sl_item_t){{shape->size[SL_X], shape->size[SL_Y]}, (int64_t)score};
            grade_table->shapes[grade_table->count++] = shape;
        }
    }
    return 0;
}

static sl_table_spec_t spec_for(const sl_grade_table_t *grade_table, const sl_region_t *region)
{
    return (sl_table_spec_t){
        .items = grade_table->items,
        .item_count = grade_table->count,
        .extent = {sl_rect_size(&region->rect, SL_X), sl_rect_size(&region->rect, SL_Y)},
        .rules = {.starts = {region->stage}, .start_count = 1},
    };
}

int sl_table_set_borrow(sl_table_set_t *self, const sl_problem_t *problem, sl_table_cache_t *cache,
                        sl_budget_t *budget)
{
    int result = list_items(self, problem, &problem->board, NULL);
    self->cache = cache;
    for (int g = 0; result == 0 && g < self->grade_count; g++) {
        sl_table_spec_t spec =
            spec_for(&self->by_grade[g], &(sl_region_t){problem->board, problem->rules.clear.starts[0]});
        spec.rules = problem->rules.clear;
        sl_cap_t outer = sl_budget_narrow(budget, 1.0 / (self->grade_count - g));
        self->by_grade[g].table =
            sl_table_cache_borrow(cache, &spec, MAX_CACHE_SHARE / self->grade_count, budget);
        sl_budget_widen(budget, outer);
        result = self->by_grade[g].table ? 0 : -ETIMEDOUT;
    }
    return result;
}

int sl_table_set_make(sl_table_set_t *self, const sl_problem_t *problem, const sl_region_t *region,
                      const double *prices, int table_side, sl_budget_t *budget)
{
    int result = list_items(self, problem, &region->rect, prices);
    for (int g = 0; result == 0 && g < self->grade_count; g++) {
        sl_table_spec_t spec = spec_for(&self->by_grade[g], region);
        sl_table_t *table = NULL;
        result = sl_table_new(&spec, table_side, SIZE_MAX, budget, &table);
        self->by_grade[g].table = table;
        if (result == 0 && !sl_table_build(table, budget))
            result = -ETIMEDOUT;
    }
    return result;
}

void sl_table_set_free(sl_table_set_t *self)
{
    for (sl_grade_table_t *grade_table = self->by_grade; grade_table < self->by_grade + self->grade_count;
         grade_table++) {
        sl_table_t *own = (sl_table_t *)grade_table->table;
        if (self->cache)
            sl_table_cache_return(self->cache, grade_table->table);
        else
            sl_table_destroy(&own);
        free(grade_table->items);
        free(grade_table->shapes);
    }
    self->grade_count = 0;
}

bool sl_table_set_is_exact(const sl_table_set_t *self)
{
    for (int g = 0; g < self->grade_count; g++)
        if (!sl_table_is_exact(self->by_grade[g].table))
            return false;
    return true;
}
