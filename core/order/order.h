/* An order: the rows of a cut list, and how far each has come. Its figures are amounts. */
#ifndef SL_CORE_ORDER_ORDER_H
#define SL_CORE_ORDER_ORDER_H

#include "core/order/row.h"

typedef struct {
    int64_t row; /* its number, which it keeps through edits of the list */
    int64_t reserved, cut, remade;
    int64_t claimed;   /* by plans that are not stored yet */
    bool has_returned; /* pieces of a stack, since the stacks were last checked */
} sl_progress_t;

typedef struct {
    const char *name;
    int64_t priority;
    sl_rows_t *rows;         /* or NULL */
    sl_progress_t *progress; /* of each row, and then of any former row that is still claimed */
    size_t progress_count;
    int64_t stack_returns; /* how often pieces of a stack have come back */
    int users;             /* claims, and whatever else points to it */
} sl_order_t;

static inline size_t sl_order_row_count(const sl_order_t *self)
{
    return self->rows ? self->rows->count : 0;
}

/* In all, or SL_NO_LIMIT. */
static inline int64_t sl_order_wanted(const sl_order_t *self, size_t row)
{
    const int64_t ordered = self->rows->items[row].ordered;
    return ordered == SL_NO_LIMIT ? ordered : ordered + self->progress[row].remade;
}

static inline int64_t sl_progress_stored(const sl_progress_t *self)
{
    return self->reserved + self->cut;
}

/* What no stored plan holds, or SL_NO_LIMIT. */
int64_t sl_order_left(const sl_order_t *self, size_t row);

/* The same, less what is claimed. */
int64_t sl_order_unclaimed(const sl_order_t *self, size_t row);

/* Borrows the rows, and copies the progress of each. Returns 0, or -ENOMEM with nothing changed. */
int sl_order_set_rows(sl_order_t *self, sl_rows_t *rows, const sl_progress_t *progress);
void sl_order_free(sl_order_t *self);

/* NULL if the order no longer knows the row. The hint is where it may be. */
sl_progress_t *sl_order_progress_of(const sl_order_t *self, int64_t row, size_t hint);

/* For pieces that were cut, given back or asked for again. Claims stand, here and in a restart. */
void sl_order_set_progress(sl_order_t *self, const sl_progress_t *progress);
void sl_order_restart(sl_order_t *self);

/* The next row whose pieces came back after a later row of its stack was planned, or NULL. */
const sl_piece_t *sl_order_next_overtaken(sl_order_t *self, const sl_piece_t **later);

/* Whether a board of that stock could yield anything for it. */
bool sl_order_wants_board(const sl_order_t *self, const sl_stock_t *stock);

/* Whether it has quantities, and all of them are reserved or cut. */
bool sl_order_is_complete(const sl_order_t *self);

/* Complete, with no row that goes on and no piece that a saw could still reject. */
bool sl_order_is_finished(const sl_order_t *self);

#endif
