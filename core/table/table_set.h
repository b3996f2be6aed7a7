/* The pieces on offer, scored, with a clean table for each grade of wood. */
#ifndef SL_CORE_TABLE_TABLE_SET_H
#define SL_CORE_TABLE_TABLE_SET_H

#include "core/model/layout.h"
#include "core/table/table_cache.h"

/* What one grade of wood can become. Item i of the table is shape i. */
typedef struct {
    sl_classes_t grade;
    sl_item_t *items;
    const sl_shape_t **shapes;
    int count;
    const sl_table_t *table;
} sl_grade_table_t;

typedef struct {
    sl_grade_table_t by_grade[SL_MAX_GRADES];
    int grade_count;
    double scale;           /* a score is a price times this, rounded up */
    bool offers_everything; /* no piece or grade had to be left out, so that an optimum is a bound */
    sl_table_cache_t *cache;
} sl_table_set_t;

/* For the whole board, at the pieces' own worth, with tables from the cache. Returns 0, -ENOMEM, or
 * -ETIMEDOUT if some grade has no table yet. Free the set in any case. */
int sl_table_set_borrow(sl_table_set_t *self, const sl_problem_t *problem, sl_table_cache_t *cache,
                        sl_budget_t *budget);

/* For one region at passing prices, one for each piece, with small tables of its own. A price of 0 leaves a
 * piece out. Returns as above. */
int sl_table_set_make(sl_table_set_t *self, const sl_problem_t *problem, const sl_region_t *region,
                      const double *prices, int table_side, sl_budget_t *budget);

void sl_table_set_free(sl_table_set_t *self);

bool sl_table_set_is_exact(const sl_table_set_t *self);

#endif
