#include <strings.h>

#include "proto/codec/encoding.h"
#include "proto/cutlist/reader/reading.h"

static char declared_separator(sl_bytes_t text)
{
    const size_t quote = text.size > 0 && text.data[0] == '"';
    const bool declares = text.size > quote + 4 && strncasecmp(text.data + quote, "sep=", 4) == 0;
    return (char)(declares && strchr(",;\t|", text.data[quote + 4]) ? text.data[quote + 4] : 0);
}

/* The separator is the one with which the header makes the most sense. */
static sl_layout_t split(sl_reading_t *self, sl_bytes_t text, sl_sheet_t *sheet)
{
    const char declared[] = {declared_separator(text), '\0'};
    sl_layout_t best = {.merit = -1};
    for (const char *separator = *declared ? declared : ",;\t|"; *separator && !self->error; separator++) {
        sl_sheet_t trial;
        if (sl_sheet_read_csv(&trial, text, *separator) < 0)
            self->error = SL_REFUSE_NO_MEMORY(self->refusal);
        const sl_layout_t layout = sl_layout_find(&trial, self->settings);
        if (!self->list->separator || layout.merit > best.merit) {
            sl_sheet_free(sheet);
            *sheet = trial;
            best = layout;
            self->list->separator = *separator;
        } else {
            sl_sheet_free(&trial);
        }
    }
    return best;
}

static sl_layout_t open_text(sl_reading_t *self, sl_bytes_t file, sl_sheet_t *sheet)
{
    sl_writer_t text = {0};
    const int error = sl_encoding_decode(file, &text, &self->list->encoding);
    msgpack_sbuffer *buffer = &text.buffer;
    while (buffer->size > 0 && buffer->data[buffer->size - 1] == '\x1a')
        buffer->size--; /* the end-of-file mark of DOS */
    if (error == -ENOMEM)
        self->error = SL_REFUSE_NO_MEMORY(self->refusal);
    else if (error || (buffer->size > 0 && memchr(buffer->data, '\0', buffer->size)))
        sl_reading_refuse(self, NULL, -1, "is not text in %s; save it as UTF-8", self->list->encoding);
    const sl_layout_t layout = split(self, sl_writer_bytes(&text), sheet);
    sl_writer_reset(&text);
    return layout;
}

static bool starts_with(sl_bytes_t file, const char magic[4])
{
    return file.size >= 4 && memcmp(file.data, magic, 4) == 0;
}

sl_layout_t sl_reading_open(sl_reading_t *self, sl_bytes_t file, sl_sheet_t *sheet)
{
    if (file.size > SL_MAX_CUTLIST_BYTES)
        self->error =
            SL_REFUSE(self->refusal, SL_TOO_LARGE, "", "is over %zu MiB", SL_MAX_CUTLIST_BYTES >> 20);
    else if (starts_with(file, "\xd0\xcf\x11\xe0") || starts_with(file, "PK\3\4"))
        sl_reading_refuse(self, NULL, -1, "is a workbook; save it as CSV");
    else
        return open_text(self, file, sheet);
    return (sl_layout_t){.merit = -1};
}
