/* A CSV file, or one sheet of a workbook, as rows of trimmed cells. */
#ifndef SL_PROTO_CUTLIST_SHEET_SHEET_H
#define SL_PROTO_CUTLIST_SHEET_SHEET_H

#include "proto/codec/writer.h"

/* What only a workbook can tell of a cell. */
enum {
    SL_CELL_NUMBER = 1,  /* stored as one, so its point is decimal */
    SL_CELL_FORMULA = 2, /* that was never worked out */
    SL_CELL_MERGED = 4,  /* with the one above, whose text it repeats */
};

typedef struct {
    const char *const *cells;
    const uint8_t *marks; /* for each cell, or NULL */
    size_t count;         /* without the empty cells at its end */
    size_t written;
    int number; /* from 1, as a spreadsheet shows it */
    bool is_hidden;
    const char *sheet; /* its name, where several may be joined; or NULL */
} sl_row_t;

/* Holds the rows that are not empty. All zero is an empty sheet. */
typedef struct {
    sl_row_t *items;
    size_t count;
    size_t capacity;
    int unclosed_row; /* where a quote opens that never closes, or 0 */
    bool ends_line;
    msgpack_zone *zone;
} sl_sheet_t;

/* Takes UTF-8 with no NUL. Returns 0 or -ENOMEM; free the sheet in either case. */
int sl_sheet_read_csv(sl_sheet_t *self, sl_bytes_t text, char separator);
void sl_sheet_free(sl_sheet_t *self);

/* Adds the other's rows from that one on, and empties it. Returns 0 or -ENOMEM; free both in either case. */
int sl_sheet_join(sl_sheet_t *self, sl_sheet_t *other, const sl_row_t *from);

/* Whether the rows have the same cells from that column on. */
bool sl_row_repeats(const sl_row_t *row, const sl_row_t *other, size_t from);

/* Such as #REF! or #N/A, which a spreadsheet also writes into CSV. */
bool sl_cell_is_error(const char *cell);

/* Cuts off the white space at both ends, in place. */
const char *sl_cell_trim(char *text);

static inline bool sl_row_has_mark(const sl_row_t *row, int column, int mark)
{
    return row->marks && column >= 0 && (size_t)column < row->count && row->marks[column] & mark;
}

static inline const char *sl_row_cell(const sl_row_t *row, int column)
{
    return column >= 0 && (size_t)column < row->count ? row->cells[column] : "";
}

#endif
