#include "core/search/local/searcher.h"

#include <stdlib.h>

#include "core/base/array.h"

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
    self->inventory = sl_inventory_new(self->problem);
    self->prices = sl_array_new(self->problem->job->piece_count, sizeof *self->prices);
    if (!self->defects.items || !self->inventory || !self->prices)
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
    free(searcher->inventory);
    free(searcher->defects.items);
    free(searcher);
    *self = NULL;
}

sl_pass_t sl_searcher_pass(sl_searcher_t *self, const sl_table_set_t *tables, const sl_region_t *region)
{
    return (sl_pass_t){self->problem, tables, sl_defects_within(self->defects, &region->rect), self->lines,
                       region->stage};
}
