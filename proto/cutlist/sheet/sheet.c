#include "proto/cutlist/sheet/sheet.h"

#include <errno.h>

#include "core/base/array.h"
#include "proto/cutlist/text/words.h"

const char *sl_cell_trim(char *text)
{
    while (sl_space_at(text) > 0)
        text += sl_space_at(text);
    char *end = text;
    for (char *at = text; *at;) {
        const size_t space = sl_space_at(at);
        at += space > 0 ? space : 1;
        end = space > 0 ? end : at;
    }
    *end = '\0';
    return text;
}

bool sl_cell_is_error(const char *cell)
{
    if (*cell != '#')
        return strncmp(cell, "Err:5", strlen("Err:5")) == 0;
    const size_t size = strlen(cell);
    const bool is_shouted =
        size > 3 && strchr("!?", cell[size - 1]) && !strpbrk(cell, " 123456789abcdefghijklmnopqrstuvwxyz");
    return is_shouted || sl_words_have("#N/A #NV #N/D #N/B #Н/Д", cell, size);
}

void sl_sheet_free(sl_sheet_t *self)
{
    free(self->items);
    msgpack_zone_free(self->zone);
    *self = (sl_sheet_t){0};
}

static void free_zone(void *zone)
{
    msgpack_zone_free(zone);
}

int sl_sheet_join(sl_sheet_t *self, sl_sheet_t *other, const sl_row_t *from)
{
    const size_t count = (size_t)(other->items + other->count - from);
    if (!SL_RESERVE(self, self->count + count) ||
        !msgpack_zone_push_finalizer(self->zone, free_zone, other->zone))
        return -ENOMEM;
    memcpy(self->items + self->count, from, count * sizeof *from);
    self->count += count;
    other->zone = NULL;
    sl_sheet_free(other);
    return 0;
}

bool sl_row_repeats(const sl_row_t *row, const sl_row_t *other, size_t from)
{
    bool is_same = row->count == other->count;
    for (size_t column = from; is_same && column < row->count; column++)
        is_same = strcmp(row->cells[column], other->cells[column]) == 0;
    return is_same;
}
