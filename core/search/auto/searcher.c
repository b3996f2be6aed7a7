#include "core/search/auto/searcher.h"

#include <stdlib.h>

#include "core/base/array.h"
#include "core/cuts/sequence.h"

sl_searcher_t *sl_searcher_new(const sl_table_set_t *tables, sl_incumbent_t *incumbent, sl_budget_t *budget,
                               uint64_t seed)
{
    sl_searcher_t *self = calloc(1, sizeof *self);
    if (!self)
        return NULL;
    self->problem = incumbent->problem;
    self->tables = tables;
    self->incumbent = incumbent;
    self->budget = budget;
    self->random.state = sl_mix(seed) + sl_mix((uint64_t)budget->thread + 1);
    self->defects = sl_defects_copy(self->problem);
    self->stock = sl_stock_new(self->problem);
    self->prices = sl_array_new(self->problem->job->piece_count, sizeof *self->prices);
    if (!self->defects.items || !self->stock || !self->prices)
        sl_searcher_destroy(&self);
    return self;
}

void sl_searcher_destroy(sl_searcher_t **self)
{
    sl_searcher_t *searcher = *self;
    if (!searcher)
        return;
    sl_dense_free(&searcher->dense);
    free(searcher->bands.items);
    free(searcher->pending.items);
    free(searcher->prices);
    free(searcher->stock);
    free(searcher->defects.items);
    free(searcher);
    *self = NULL;
}

sl_pass_t sl_searcher_pass(sl_searcher_t *self, const sl_table_set_t *tables, const sl_region_t *region)
{
    return (sl_pass_t){self->problem, tables, sl_defects_within(self->defects, &region->rect), self->lines,
                       region->stage};
}

bool sl_searcher_submit(sl_searcher_t *self, sl_layout_t *layout, sl_axis_t first_axis)
{
    const sl_problem_t *problem = self->problem;
    if (sl_rules_need_sequencing(&problem->rules)) {
        sl_budget_spend(self->budget, 300 * (int64_t)layout->count);
        if (!sl_sequence_exists(problem, layout))
            return false;
    }
    sl_incumbent_offer(self->incumbent, layout, first_axis, self->budget);
    return true;
}
