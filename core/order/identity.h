/* Which row of an edited list is which of the earlier ones, so that it keeps its progress. */
#ifndef SL_CORE_ORDER_IDENTITY_H
#define SL_CORE_ORDER_IDENTITY_H

#include "core/order/row.h"

/* Digests of a cell and its heading. They are stored, so their recipe may never change. */
typedef struct {
    unsigned char heading[4], text[4];
} sl_cell_t;

enum { SL_MAX_ROW_CELLS = SL_MAX_EXTRAS + 2 };

/* What was not known for sure when an identity was noted. */
enum { SL_DOUBT_NAME = 1, SL_DOUBT_STOCK = 2 };

typedef struct {
    const char *id;
    sl_length_t size[2];  /* a side that varies is negated, so that a total and a count are never mixed */
    const char *material; /* case folded, or empty */
    sl_length_t thickness;
    sl_cell_t cells[SL_MAX_ROW_CELLS]; /* all its others, in order of heading */
    size_t cell_count;
    bool is_figure[SL_MAX_ROW_CELLS]; /* of each cell; not stored */
    unsigned doubts;
    bool is_former; /* it left the list in an earlier edit */
} sl_identity_t;

/* Borrows the row's texts. */
sl_identity_t sl_identity_of(const sl_order_row_t *row);

/* Sets each match that is SIZE_MAX to the index of the earlier row that it continues, if any. They must be
 * the same piece by the same name, and those that differ least in their other cells are paired first. Returns
 * 0 or -ENOMEM.
 */
int sl_match_rows(const sl_identity_t *rows, size_t count, const sl_identity_t *earlier, size_t earlier_count,
                  size_t *matches);

#endif
