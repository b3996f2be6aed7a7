/* The rows of a cut list. Their maker owns them and their texts. */
#ifndef SL_CORE_ORDER_ROW_H
#define SL_CORE_ORDER_ROW_H

#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

#include "core/model/amount.h"

/* Bytes in a piece's id or a class. An id is repeated in each placement, so this bounds the size of a plan.
 */
#define SL_MAX_NAME 256

#define SL_MAX_EXTRAS 32

/* What a board is made of, or what a row is to be cut from. All zero says nothing. */
typedef struct {
    const char *material;     /* as it was written, without outer spaces; or NULL */
    const char *material_key; /* the same with its case folded, which is what is compared */
    sl_length_t thickness;    /* or 0 */
} sl_stock_t;

/* An order in which only the same stock is equal. */
static inline int sl_stock_compare(const sl_stock_t *a, const sl_stock_t *b)
{
    const int by_material = strcmp(a->material ? a->material_key : "", b->material ? b->material_key : "");
    return by_material ? by_material : SL_COMPARE(a->thickness, b->thickness);
}

/* Whether they agree in all that both of them say. */
static inline bool sl_stock_matches(const sl_stock_t *a, const sl_stock_t *b)
{
    return (!a->thickness || !b->thickness || a->thickness == b->thickness) &&
           (!a->material || !b->material || strcmp(a->material_key, b->material_key) == 0);
}

/* A cell that only goes on labels, such as the customer. The headings of a row differ. */
typedef struct {
    const char *heading, *text;
} sl_extra_t;

typedef struct {
    const sl_extra_t *items;
    size_t count;
} sl_extras_t;

/* What a cut list says of a piece, beyond what the search needs. */
typedef struct sl_listing {
    const char *cutlist; /* or NULL */
    sl_stock_t stock;
    sl_extras_t extras;
} sl_listing_t;

/* Empty if it names none. */
static inline const char *sl_cutlist_of(const sl_piece_t *piece)
{
    return piece->listing && piece->listing->cutlist ? piece->listing->cutlist : "";
}

/* Each run of pieces from one cut list is served before the next. */
static inline void sl_rank_pieces(sl_piece_t *pieces, size_t count)
{
    for (size_t i = 1; i < count; i++)
        pieces[i].rank =
            pieces[i - 1].rank + (strcmp(sl_cutlist_of(&pieces[i - 1]), sl_cutlist_of(&pieces[i])) != 0);
}

typedef struct {
    sl_piece_t piece; /* its quantity is what the order's first board is offered */
    int64_t ordered;  /* the amount, or SL_NO_LIMIT */
    sl_stock_t stock;
    sl_extras_t extras;
    bool lies_across; /* so its piece has the listed sides swapped */
} sl_order_row_t;

typedef struct {
    sl_order_row_t *items;
    size_t count;
    const char *unit; /* or NULL if the list names none */
    bool has_quantities, has_values;
    atomic_int offers; /* that borrow them, and which they must outlast */
} sl_rows_t;

#endif
