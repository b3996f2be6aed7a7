#include "proto/cutlist/cutlist.h"

#include <strings.h>

#include "core/base/array.h"
#include "proto/codec/encoding.h"
#include "proto/cutlist/reading.h"

enum { MAX_ROWS_ABOVE_HEADER = 100 };

/* The first row that names both sizes, or failing that the one that names the most. */
static const sl_row_t *find_header(const sl_sheet_t *sheet, sl_header_t *header)
{
    const sl_row_t *best = NULL;
    for (size_t i = 0;
         i < SL_MIN(sheet->count, MAX_ROWS_ABOVE_HEADER) && !(best && sl_header_has_sizes(header)); i++) {
        const sl_header_t candidate = sl_header_read(&sheet->items[i]);
        if (!best || candidate.known > header->known || sl_header_has_sizes(&candidate)) {
            best = &sheet->items[i];
            *header = candidate;
        }
    }
    return best;
}

static char declared_separator(sl_bytes_t text)
{
    const size_t quote = text.size > 0 && text.data[0] == '"';
    const bool declares = text.size > quote + 4 && strncasecmp(text.data + quote, "sep=", 4) == 0;
    return (char)(declares && strchr(",;\t|", text.data[quote + 4]) ? text.data[quote + 4] : 0);
}

static int merit(const sl_header_t *header)
{
    return header->known + (sl_header_has_sizes(header) ? SL_COLUMN_ROLES : 0);
}

/* The separator is the one with which the header makes the most sense. */
static void split(sl_reading_t *self, sl_bytes_t text, sl_sheet_t *sheet)
{
    const char declared[] = {declared_separator(text), '\0'};
    for (const char *separator = *declared ? declared : ",;\t|"; *separator && !self->error; separator++) {
        sl_sheet_t trial;
        sl_header_t header = {.known = 0};
        if (sl_sheet_read(&trial, text, *separator) < 0)
            self->error = SL_REFUSE_NO_MEMORY(self->refusal);
        const sl_row_t *headings = find_header(&trial, &header);
        if (!self->headings || (headings && merit(&header) > merit(&self->header))) {
            sl_sheet_free(sheet);
            *sheet = trial;
            self->headings = headings;
            self->header = header;
            self->list->separator = *separator;
        } else {
            sl_sheet_free(&trial);
        }
    }
}

static void check_header(sl_reading_t *self)
{
    const sl_row_t *headings = self->headings;
    if (self->header.known == 0)
        sl_reading_refuse(self, NULL, -1, "has no header row; it needs one such as id,length,width,quantity");
    for (int role = 0; role < SL_FIRST_KIND_COLUMN && !self->error; role++) {
        const sl_column_t *column = &self->header.roles[role];
        const char *name = sl_column_role_name(role);
        if (role <= SL_COLUMN_WIDTH && column->column < 0)
            sl_reading_refuse(self, headings, -1, "has no column for the %s; head one \"%s\"", name, name);
        else if (role != SL_COLUMN_ID && role != SL_COLUMN_MATERIAL && column->rival >= 0)
            sl_reading_refuse(self, headings, column->rival,
                              "and column \"%.60s\" may both be the %s; rename one",
                              headings->cells[column->column], name);
        else if (role <= SL_COLUMN_WIDTH)
            sl_reading_take_unit(self, headings, column->column, column->unit);
    }
}

static void describe_columns(sl_reading_t *self)
{
    sl_cutlist_t *list = self->list;
    list->header_row = self->headings->number;
    list->column_count = self->headings->count;
    for (size_t i = 0; i < list->column_count; i++)
        list->columns[i].heading =
            sl_reading_keep(self, self->headings->cells[i], strlen(self->headings->cells[i]));
    for (int role = 0; role < SL_COLUMN_ROLES; role++)
        if (self->header.roles[role].column >= 0)
            list->columns[self->header.roles[role].column].role = sl_column_role_name(role);
    for (const sl_row_t *row = self->sheet->items; row < self->headings; row++)
        sl_reading_remark(self, SL_SKIP, row, -1, "is above the header");
}

static void read_table(sl_reading_t *self)
{
    sl_cutlist_t *list = self->list;
    if (self->sheet->unclosed_row > 0)
        sl_reading_refuse(self, &(sl_row_t){.number = self->sheet->unclosed_row}, -1,
                          "opens a quote that is never closed");
    if (!self->headings)
        sl_reading_refuse(self, NULL, -1, "is empty");
    if (self->error || !self->headings)
        return;
    list->columns = sl_array_new(self->headings->count, sizeof *list->columns);
    const size_t most = SL_MIN(self->sheet->count, SL_MAX_PIECE_TYPES);
    list->pieces = sl_array_new(most, sizeof *list->pieces);
    list->ordered = sl_array_new(most, sizeof *list->ordered);
    list->keys = sl_array_new(most, sizeof *list->keys);
    list->stocks = sl_array_new(most, sizeof *list->stocks);
    list->extras = sl_array_new(most, sizeof *list->extras);
    self->piece_rows = sl_array_new(most, sizeof(const sl_row_t *));
    if (!list->columns || !list->pieces || !list->ordered || !list->keys || !list->stocks || !list->extras ||
        !self->piece_rows) {
        self->error = SL_REFUSE_NO_MEMORY(self->refusal);
        return;
    }
    describe_columns(self);
    check_header(self);
    sl_reading_vet_kinds(self);
    sl_reading_find_decimal_mark(self);
    sl_reading_read_rows(self);
    if (list->piece_count == 0)
        sl_reading_refuse(self, NULL, -1, "has no row with a piece");
    if (!self->error)
        sl_reading_raise_doubts(self);
}

static void decode(sl_reading_t *self, sl_bytes_t file, sl_writer_t *text)
{
    if (file.size > SL_MAX_CUTLIST_BYTES) {
        self->error =
            SL_REFUSE(self->refusal, SL_TOO_LARGE, "", "is over %zu MiB", SL_MAX_CUTLIST_BYTES >> 20);
        return;
    }
    if (file.size >= 4 &&
        (memcmp(file.data, "PK\3\4", 4) == 0 || memcmp(file.data, "\xd0\xcf\x11\xe0", 4) == 0))
        sl_reading_refuse(self, NULL, -1, "is a workbook; save it as CSV");
    const int error = sl_encoding_decode(file, text, &self->list->encoding);
    msgpack_sbuffer *buffer = &text->buffer;
    while (buffer->size > 0 && buffer->data[buffer->size - 1] == '\x1a')
        buffer->size--; /* the end-of-file mark of DOS */
    if (error == -ENOMEM)
        self->error = SL_REFUSE_NO_MEMORY(self->refusal);
    else if (error || (buffer->size > 0 && memchr(buffer->data, '\0', buffer->size)))
        sl_reading_refuse(self, NULL, -1, "is not text in %s; save it as UTF-8", self->list->encoding);
}

int sl_cutlist_parse(sl_bytes_t file, sl_cutlist_t **out, sl_refusal_t *refusal)
{
    sl_cutlist_t *list = calloc(1, sizeof *list);
    if (!list || !(list->zone = msgpack_zone_new(MSGPACK_ZONE_CHUNK_SIZE))) {
        free(list);
        return SL_REFUSE_NO_MEMORY(refusal);
    }
    sl_writer_t text = {0};
    sl_sheet_t sheet = {0};
    sl_reading_t reading = {.list = list, .sheet = &sheet, .refusal = refusal};
    decode(&reading, file, &text);
    split(&reading, sl_writer_bytes(&text), &sheet);
    read_table(&reading);
    free(reading.piece_rows);
    sl_sheet_free(&sheet);
    sl_writer_reset(&text);
    if (reading.error)
        sl_cutlist_destroy(&list);
    else
        *out = list;
    return reading.error;
}

int sl_cutlist_load(const char *path, sl_cutlist_t **out, sl_refusal_t *refusal)
{
    FILE *stream = fopen(path, "rbe");
    char *data = stream ? malloc(SL_MAX_CUTLIST_BYTES + 1) : NULL;
    const size_t size = data ? fread(data, 1, SL_MAX_CUTLIST_BYTES + 1, stream) : 0;
    const int error = !data || ferror(stream)
                          ? SL_REFUSE(refusal, SL_INVALID_JOB, "", "cannot be read: %s", strerror(errno))
                          : sl_cutlist_parse((sl_bytes_t){data, size}, out, refusal);
    free(data);
    if (stream)
        fclose(stream);
    return error;
}

void sl_cutlist_destroy(sl_cutlist_t **self)
{
    sl_cutlist_t *list = *self;
    if (!list)
        return;
    free(list->pieces);
    free(list->ordered);
    free(list->keys);
    free(list->stocks);
    free(list->extras);
    free(list->columns);
    free(list->remarks.items);
    msgpack_zone_free(list->zone);
    free(list);
    *self = NULL;
}
