#include "proto/cutlist/cutlist.h"

void sl_remark_describe(const sl_remark_t *self, char text[SL_MAX_REMARK])
{
    if (self->column && self->row == 0)
        snprintf(text, SL_MAX_REMARK, "column \"%.80s\": %s", self->column, self->message);
    else if (self->column)
        snprintf(text, SL_MAX_REMARK, "row %d, column \"%.80s\": %s", self->row, self->column, self->message);
    else if (self->row > 0)
        snprintf(text, SL_MAX_REMARK, "row %d: %s", self->row, self->message);
    else
        snprintf(text, SL_MAX_REMARK, "%s", self->message);
    text[sl_utf8_prefix(text, strlen(text))] = '\0';
}

void sl_cutlist_write_warnings(sl_writer_t *out, const sl_cutlist_t *list)
{
    const size_t remarks = list ? list->remarks.count : 0;
    size_t count = 0;
    for (size_t i = 0; i < remarks; i++)
        count += list->remarks.items[i].is_warning;
    count = SL_MIN(count, SL_MAX_PIECE_TYPES);
    sl_write_array(out, count);
    for (size_t i = 0; i < remarks && count > 0; i++) {
        if (!list->remarks.items[i].is_warning)
            continue;
        char text[SL_MAX_REMARK];
        sl_remark_describe(&list->remarks.items[i], text);
        sl_write_text(out, text);
        count--;
    }
}
