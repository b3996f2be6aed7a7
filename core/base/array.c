#include "core/base/array.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

enum { CACHE_LINE = 64, HUGE_PAGE = 2 << 20 };

void *sl_array_new(size_t count, size_t item_size)
{
    return calloc(count > 0 ? count : 1, item_size);
}

bool sl_array_reserve(void *address, size_t *capacity, size_t needed, size_t item_size)
{
    if (needed <= *capacity)
        return true;
    void *items;
    memcpy(&items, address, sizeof items);
    size_t roomy = needed + needed / 2 + 16;
    items = realloc(items, roomy * item_size);
    if (!items)
        return false;
    memcpy(address, &items, sizeof items);
    *capacity = roomy;
    return true;
}

static size_t round_up(size_t bytes, size_t step)
{
    return (bytes + step - 1) / step * step;
}

void *sl_block_new(size_t bytes)
{
    if (bytes < HUGE_PAGE)
        return aligned_alloc(CACHE_LINE, round_up(bytes + 1, CACHE_LINE));
    bytes = round_up(bytes, HUGE_PAGE);
    void *block = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (block == MAP_FAILED)
        return NULL;
#ifdef MADV_HUGEPAGE
    /* Table look-ups are scattered, and small pages would make most of them miss the TLB. */
    (void)madvise(block, bytes, MADV_HUGEPAGE);
#endif
    return block;
}

void sl_block_free(void *block, size_t bytes)
{
    if (bytes < HUGE_PAGE)
        free(block);
    else if (block)
        munmap(block, round_up(bytes, HUGE_PAGE));
}
