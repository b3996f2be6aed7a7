/* Clean tables, kept between boards and shared between threads under a memory cap. */
#ifndef SL_CORE_TABLE_TABLE_CACHE_H
#define SL_CORE_TABLE_TABLE_CACHE_H

#include <stdbool.h>
#include <stddef.h>

#include "core/table/table.h"

typedef struct sl_table_cache sl_table_cache_t;

#define SL_DEFAULT_CACHE_BYTES ((size_t)128 << 20)

/* Returns 0 and a cache that the caller owns, or -ENOMEM. */
int sl_table_cache_new(size_t max_bytes, sl_table_cache_t **out);
void sl_table_cache_destroy(sl_table_cache_t **self);

size_t sl_table_cache_bytes(sl_table_cache_t *self);

/* For an idle thread: goes on with a table that an earlier job had no time to finish, until it is ready or
 * the limits end. Returns false if there was nothing to do. */
bool sl_table_cache_work(sl_table_cache_t *self, const sl_limits_t *limits);

/* Lends the finest table for the spec that is ready or can be built within the budget, of at most max_share
 * of the cache. Returns NULL if there is none. */
const sl_table_t *sl_table_cache_borrow(sl_table_cache_t *self, const sl_table_spec_t *spec, double max_share,
                                        sl_budget_t *budget);
void sl_table_cache_return(sl_table_cache_t *self, const sl_table_t *table);

#endif
