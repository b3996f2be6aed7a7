/* Memory for arrays. */
#ifndef SL_CORE_BASE_ARRAY_H
#define SL_CORE_BASE_ARRAY_H

#include <stdbool.h>
#include <stddef.h>

/* Zeroed items, and NULL only when memory is short, even for none. */
void *sl_array_new(size_t count, size_t item_size);

/* Makes room for needed items in the array that the pointer at address owns. On failure nothing changes. */
bool sl_array_reserve(void *address, size_t *capacity, size_t needed, size_t item_size);

/* For a struct with the fields items, count and capacity. */
/* NOLINTBEGIN(bugprone-sizeof-expression): the items may be pointers */
#define SL_RESERVE(list, needed)                                                                             \
    ((needed) <= (list)->capacity ||                                                                         \
     sl_array_reserve(&(list)->items, &(list)->capacity, (needed), sizeof *(list)->items))
/* NOLINTEND(bugprone-sizeof-expression) */
#define SL_APPEND(list, item)                                                                                \
    (SL_RESERVE(list, (list)->count + 1) && ((list)->items[(list)->count++] = (item), true))

/* Uninitialised memory aligned for the kernel. Large blocks come straight from the system, so that they go
 * back to it when freed and the cache's cap is a cap on the process. */
void *sl_block_new(size_t bytes);
void sl_block_free(void *block, size_t bytes);

#endif
