/* An .xlsx workbook: its sheets, and the texts and styles that they share. */
#ifndef SL_PROTO_CUTLIST_SHEET_WORKBOOK_H
#define SL_PROTO_CUTLIST_SHEET_WORKBOOK_H

#include "proto/cutlist/sheet/format.h"
#include "proto/cutlist/sheet/package.h"
#include "proto/cutlist/sheet/sheet.h"

/* The cells are those of all sheets that are read, from the start of each row to the last that is filled. */
enum { SL_MAX_WORKBOOK_CELLS = 250000, SL_MAX_SHEETS = 256 };

typedef struct {
    const char *name;
    const char *part; /* NULL for a chart */
    bool is_hidden;
} sl_tab_t;

typedef struct {
    sl_package_t package;
    sl_tab_t tabs[SL_MAX_SHEETS];
    size_t tab_count;
    struct {
        const char **items;
        size_t count;
        size_t capacity;
    } strings;
    struct {
        sl_number_format_t *items;
        size_t count;
        size_t capacity;
    } styles;
    bool counts_from_1904;
    bool is_uncalculated; /* by the program that wrote it, which may have stored 0 for each formula */
    size_t cells;         /* so far; a long text counts as several */
    msgpack_zone *zone;
} sl_workbook_t;

/* Borrows the file. Returns 0, or a negative errno and a refusal; close the workbook in either case. */
int sl_workbook_open(sl_workbook_t *self, sl_bytes_t file, sl_refusal_t *refusal);
void sl_workbook_close(sl_workbook_t *self);

/* Likewise; free the sheet in either case. It outlives the workbook. */
int sl_workbook_read_sheet(sl_workbook_t *self, const sl_tab_t *tab, sl_sheet_t *out);

#endif
