#include "proto/cutlist/cutlist.h"

void sl_cutlist_destroy(sl_cutlist_t **self)
{
    sl_cutlist_t *list = *self;
    if (!list)
        return;
    free(list->rows.items);
    free(list->columns);
    free(list->sheets.items);
    free(list->remarks.items);
    msgpack_zone_free(list->zone);
    free(list);
    *self = NULL;
}

size_t sl_cutlist_next_of_stock(const sl_cutlist_t *self, const sl_stock_t *stock, size_t from)
{
    while (from < self->rows.count && sl_stock_compare(&self->rows.items[from].stock, stock) != 0)
        from++;
    return from;
}
