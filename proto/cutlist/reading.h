/* What the files of the cut-list reader share. */
#ifndef SL_PROTO_CUTLIST_READING_H
#define SL_PROTO_CUTLIST_READING_H

#include "proto/cutlist/cutlist.h"
#include "proto/cutlist/header.h"

/* The file that is being read. Its errors stick, so that only the first is reported. */
typedef struct {
    sl_cutlist_t *list;
    const sl_sheet_t *sheet;
    const sl_row_t *headings;
    sl_header_t header;
    char decimal_mark; /* if the file's numbers agree on one, or 0 */
    bool has_three_decimals;
    const sl_row_t **piece_rows; /* one for each piece so far */
    const sl_row_t *bare_row;    /* and column, of the first size that has no unit; or NULL */
    int bare_column;
    sl_refusal_t *refusal;
    int error;
} sl_reading_t;

/* Column -1 is the row as a whole, and a NULL row the file. */
SL_PRINTF(4, 5)
void sl_reading_refuse(sl_reading_t *self, const sl_row_t *row, int column, const char *format, ...);

typedef enum { SL_WARN, SL_WARN_AND_SKIP, SL_SKIP } sl_remark_kind_t;

SL_PRINTF(5, 6)
void sl_reading_remark(sl_reading_t *self, sl_remark_kind_t kind, const sl_row_t *row, int column,
                       const char *format, ...);

/* A copy in the list's zone; "" once memory is short. */
const char *sl_reading_keep(sl_reading_t *self, const char *text, size_t size);

/* cells.c: one cell as a number or a choice. Each returns false if the cell is empty or was refused. */

void sl_reading_find_decimal_mark(sl_reading_t *self);
bool sl_reading_size(sl_reading_t *self, const sl_row_t *row, sl_column_role_t role, double *size);
bool sl_reading_amount(sl_reading_t *self, const sl_row_t *row, sl_column_role_t role, double *amount);
bool sl_reading_choice(sl_reading_t *self, const sl_row_t *row, sl_column_role_t role, bool *choice);
void sl_reading_take_unit(sl_reading_t *self, const sl_row_t *row, int column, const char *unit);

/* Takes the units of a row that has nothing else under the sizes. Returns whether it is one. */
bool sl_reading_unit_row(sl_reading_t *self, const sl_row_t *row);

/* kinds.c: the columns for stacks, variable parts and faces. */

typedef struct {
    sl_axis_t axis;
    double most;  /* or 0 for a piece of one size */
    double total; /* that is ordered, or NAN */
} sl_range_t;

/* Drops those that as a whole must mean something else. */
void sl_reading_vet_kinds(sl_reading_t *self);

const char *sl_reading_stack(sl_reading_t *self, const sl_row_t *row); /* or NULL */
sl_range_t sl_reading_range(sl_reading_t *self, const sl_row_t *row, const double size[2]);

/* rows.c: from the rows under the header to the list's pieces. */

void sl_reading_read_rows(sl_reading_t *self);

/* doubts.c: warns of what a list that was read without a fault may yet have meant otherwise. */

void sl_reading_raise_doubts(sl_reading_t *self);

#endif
