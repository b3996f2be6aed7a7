/* A cut list, read from CSV or a workbook as people save it. Read-only once made. */
#ifndef SL_PROTO_CUTLIST_CUTLIST_H
#define SL_PROTO_CUTLIST_CUTLIST_H

#include "proto/codec/refusal.h"
#include "proto/cutlist/settings.h"
#include "proto/job/extras.h"
#include "proto/job/stock.h"

#define SL_MAX_CUTLIST_BYTES ((size_t)4 << 20)

/* A row that was skipped, or a doubt about one that was not. */
typedef struct {
    int row;            /* from 1, or 0 for the file as a whole */
    const char *sheet;  /* of that row, where several are read; or NULL */
    const char *column; /* its heading, or NULL */
    const char *message;
    bool skips_row;
    bool is_warning; /* false if the file plainly meant it, or an earlier warning covers this row */
} sl_remark_t;

typedef struct {
    const char *heading;
    const char *role; /* or NULL if its cells only travel with the pieces */
    bool is_ignored;  /* by a setting, so that they do not */
    bool is_unknown;  /* its heading means nothing to the reader, or meant nothing when its order began */
} sl_column_use_t;

typedef struct {
    sl_rows_t rows;

    /* How the file was understood. */
    const char *encoding;
    char separator;    /* or 0 for a workbook */
    const char *sheet; /* of a workbook, or NULL */
    struct {
        const char **items;
        size_t count;
        size_t capacity;
    } sheets;       /* all that it shows */
    int header_row; /* or 0 */
    sl_column_use_t *columns;
    size_t column_count;
    struct {
        sl_remark_t *items;
        size_t count;
        size_t capacity;
    } remarks; /* those that change what is cut come first */

    msgpack_zone *zone;
} sl_cutlist_t;

/* Returns 0 and a list that the caller owns, or a negative errno and a refusal whose field is the row and
 * column at fault, if any. In either case it adds members to the report that say how far the file was
 * understood. The settings and the report may be NULL. */
int sl_cutlist_read(sl_bytes_t file, const sl_cutlist_settings_t *settings, sl_cutlist_t **out,
                    sl_refusal_t *refusal, sl_writer_t *report);

static inline bool sl_is_workbook(sl_bytes_t file)
{
    return file.size >= 4 && memcmp(file.data, "PK\3\4", 4) == 0;
}

void sl_cutlist_destroy(sl_cutlist_t **self);

/* The first piece of that stock at or after from, or else the count of pieces. */
size_t sl_cutlist_next_of_stock(const sl_cutlist_t *self, const sl_stock_t *stock, size_t from);

/* A group is the pieces of one stock. */
static inline bool sl_cutlist_starts_group(const sl_cutlist_t *self, size_t piece)
{
    return sl_cutlist_next_of_stock(self, &self->rows.items[piece].stock, 0) == piece;
}

enum { SL_MAX_REMARK = 384 };

/* Such as: row 3, column "Width". Empty for the file as a whole. */
void sl_remark_place(const sl_remark_t *self, char *text, size_t room);

/* As one line, with its place. */
void sl_remark_describe(const sl_remark_t *self, char text[SL_MAX_REMARK]);

/* Writes an array of such lines, at most one for each piece that a list may have. The list may be NULL. */
void sl_cutlist_write_warnings(sl_writer_t *out, const sl_cutlist_t *list);

#endif
