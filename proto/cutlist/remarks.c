#include "proto/cutlist/cutlist.h"

void sl_remark_place(const sl_remark_t *self, char *text, size_t room)
{
    char sheet[64] = "", row[32] = "", column[96] = "";
    if (self->sheet)
        snprintf(sheet, sizeof sheet, ", sheet \"%.*s\"",
                 (int)sl_utf8_prefix(self->sheet, strnlen(self->sheet, 40)), self->sheet);
    if (self->row > 0)
        snprintf(row, sizeof row, ", row %d", self->row);
    if (self->column)
        snprintf(column, sizeof column, ", column \"%.*s\"",
                 (int)sl_utf8_prefix(self->column, strnlen(self->column, 80)), self->column);
    char place[sizeof sheet + sizeof row + sizeof column];
    snprintf(place, sizeof place, "%s%s%s", sheet, row, column);
    snprintf(text, room, "%s", place + strspn(place, ", "));
    text[sl_utf8_prefix(text, strlen(text))] = '\0';
}

void sl_remark_describe(const sl_remark_t *self, char text[SL_MAX_REMARK])
{
    sl_remark_place(self, text, SL_MAX_REMARK);
    const size_t size = strlen(text);
    snprintf(text + size, SL_MAX_REMARK - size, "%s%s", size > 0 ? ": " : "", self->message);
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
