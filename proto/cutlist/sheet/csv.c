#include "proto/cutlist/sheet/sheet.h"

#include <csv.h>
#include <errno.h>

#include "core/base/array.h"
#include "proto/codec/text.h"

typedef struct {
    sl_sheet_t *sheet;
    struct {
        const char **items;
        size_t count;
        size_t capacity;
    } cells;
    int row_number;
    bool failed;
} reader_t;

static void add_cell(void *text, size_t size, void *context)
{
    reader_t *self = context;
    char *cell = size > 0 ? sl_zone_text(self->sheet->zone, text, size) : NULL;
    self->failed |= (size > 0 && !cell) || !SL_APPEND(&self->cells, cell ? sl_cell_trim(cell) : "");
}

static void end_row(int terminator, void *context)
{
    (void)terminator;
    reader_t *self = context;
    sl_row_t row = {.count = self->cells.count, .written = self->cells.count, .number = ++self->row_number};
    self->cells.count = 0;
    while (row.count > 0 && !*self->cells.items[row.count - 1])
        row.count--;
    if (row.count == 0)
        return;
    const size_t bytes = row.count * sizeof(const char *);
    void *cells = msgpack_zone_malloc(self->sheet->zone, bytes);
    if (cells)
        row.cells = memcpy(cells, self->cells.items, bytes);
    self->failed |= !cells || !SL_APPEND(self->sheet, row);
}

/* Hands the text over a line at a time, each ended by a plain line feed, so that rows are counted right. */
static void feed(reader_t *self, struct csv_parser *parser, sl_bytes_t text)
{
    for (size_t start = 0; start < text.size;) {
        size_t end = start;
        while (end < text.size && text.data[end] != '\r' && text.data[end] != '\n')
            end++;
        self->failed |=
            csv_parse(parser, text.data + start, end - start, add_cell, end_row, self) != end - start;
        self->sheet->ends_line = end < text.size;
        if (self->sheet->ends_line)
            self->failed |= csv_parse(parser, "\n", 1, add_cell, end_row, self) != 1;
        start = end + 1 + (end + 1 < text.size && memcmp(text.data + end, "\r\n", 2) == 0);
    }
}

int sl_sheet_read_csv(sl_sheet_t *self, sl_bytes_t text, char separator)
{
    struct csv_parser parser;
    *self = (sl_sheet_t){.zone = msgpack_zone_new(MSGPACK_ZONE_CHUNK_SIZE)};
    if (!self->zone || csv_init(&parser, CSV_REPALL_NL) != 0)
        return -ENOMEM;
    reader_t reader = {.sheet = self};
    csv_set_delim(&parser, (unsigned char)separator);
    csv_set_blk_size(&parser, 1 << 16);
    feed(&reader, &parser, text);
    /* Not strict until now, since an inch mark is a quote inside a cell. */
    csv_set_opts(&parser, CSV_STRICT | CSV_STRICT_FINI);
    if (csv_fini(&parser, add_cell, end_row, &reader) != 0)
        self->unclosed_row = reader.row_number + 1;
    csv_free(&parser);
    free(reader.cells.items);
    return reader.failed ? -ENOMEM : 0;
}
