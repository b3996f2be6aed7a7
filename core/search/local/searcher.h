/* What one thread of the auto engine works with. */
#ifndef SL_CORE_SEARCH_LOCAL_SEARCHER_H
#define SL_CORE_SEARCH_LOCAL_SEARCHER_H

#include "core/base/random.h"
#include "core/cuts/bands.h"
#include "core/dense/dense.h"
#include "core/search/incumbent.h"

typedef struct {
    const sl_problem_t *problem;
    const sl_table_set_t *tables;
    sl_incumbent_t *incumbent;
    sl_budget_t *budget;
    sl_random_t random;
    sl_defects_t defects;
    int *inventory;
    double *prices;
    sl_regions_t pending;
    struct {
        sl_band_t *items;
        size_t count;
        size_t capacity;
    } bands;
    sl_cut_lines_t lines[2];
    sl_dense_t dense;
} sl_searcher_t;

/* Returns a searcher that the caller owns, or NULL. */
sl_searcher_t *sl_searcher_new(const sl_table_set_t *tables, sl_incumbent_t *incumbent, sl_budget_t *budget,
                               uint64_t seed);
void sl_searcher_destroy(sl_searcher_t **self);

/* A pass over the searcher's lines, which frame the region. */
sl_pass_t sl_searcher_pass(sl_searcher_t *self, const sl_table_set_t *tables, const sl_region_t *region);

#endif
