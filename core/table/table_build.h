/* Fills a clean table, tile by tile, so that the work can stop anywhere and go on later in any thread. */
#ifndef SL_CORE_TABLE_TABLE_BUILD_H
#define SL_CORE_TABLE_TABLE_BUILD_H

#include "core/table/table.h"

int sl_table_builder_new(const sl_table_t *table, sl_table_builder_t **out);
void sl_table_builder_destroy(sl_table_builder_t **self);

/* Returns true once the table is built, or false if the budget ended first. */
bool sl_table_build(sl_table_t *table, sl_budget_t *budget);

#endif
