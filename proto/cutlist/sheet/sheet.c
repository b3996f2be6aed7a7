#include "proto/cutlist/sheet/sheet.h"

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

void sl_sheet_free(sl_sheet_t *self)
{
    free(self->items);
    msgpack_zone_free(self->zone);
    *self = (sl_sheet_t){0};
}
