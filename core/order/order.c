#include "core/order/order.h"

#include <errno.h>

#include "core/base/array.h"

int64_t sl_order_left(const sl_order_t *self, size_t row)
{
    const int64_t wanted = sl_order_wanted(self, row);
    return wanted == SL_NO_LIMIT ? wanted : SL_MAX(wanted - sl_progress_stored(&self->progress[row]), 0);
}

int64_t sl_order_unclaimed(const sl_order_t *self, size_t row)
{
    const int64_t left = sl_order_left(self, row);
    return left == SL_NO_LIMIT ? left : SL_MAX(left - self->progress[row].claimed, 0);
}

sl_progress_t *sl_order_progress_of(const sl_order_t *self, int64_t row, size_t hint)
{
    for (size_t i = 0; i < self->progress_count; i++)
        if (self->progress[(hint + i) % self->progress_count].row == row)
            return &self->progress[(hint + i) % self->progress_count];
    return NULL;
}

int sl_order_set_rows(sl_order_t *self, sl_rows_t *rows, const sl_progress_t *progress)
{
    sl_order_t next = {.progress = sl_array_new(rows->count + self->progress_count, sizeof *progress),
                       .progress_count = rows->count};
    if (!next.progress)
        return -ENOMEM;
    memcpy(next.progress, progress, rows->count * sizeof *progress);
    for (size_t i = 0; i < self->progress_count; i++) {
        const sl_progress_t *old = &self->progress[i];
        sl_progress_t *kept = old->claimed ? sl_order_progress_of(&next, old->row, i) : NULL;
        if (kept)
            kept->claimed = old->claimed;
        else if (old->claimed)
            next.progress[next.progress_count++] = *old;
    }
    free(self->progress);
    self->rows = rows;
    self->progress = next.progress;
    self->progress_count = next.progress_count;
    return 0;
}

void sl_order_free(sl_order_t *self)
{
    free(self->progress);
}

void sl_order_set_progress(sl_order_t *self, const sl_progress_t *progress)
{
    sl_progress_t *own = sl_order_progress_of(self, progress->row, 0);
    if (!own)
        return;
    const size_t row = (size_t)(own - self->progress);
    if (row < self->rows->count && self->rows->items[row].piece.stack) {
        own->has_returned |= sl_progress_stored(progress) < sl_progress_stored(own);
        self->stack_returns += own->has_returned || progress->remade != own->remade;
    }
    own->reserved = progress->reserved;
    own->cut = progress->cut;
    own->remade = progress->remade;
}

void sl_order_restart(sl_order_t *self)
{
    self->stack_returns++;
    for (sl_progress_t *own = self->progress; own < self->progress + self->progress_count; own++)
        *own = (sl_progress_t){own->row, .claimed = own->claimed};
}

/* The first later row of the same stack that a plan holds, or NULL. Each stack is looked at once. */
static const sl_piece_t *find_overtaker(sl_order_t *self, size_t row)
{
    const sl_piece_t *found = NULL;
    for (size_t i = row + 1; i < self->rows->count; i++) {
        const sl_piece_t *piece = &self->rows->items[i].piece;
        if (!piece->stack || strcmp(piece->stack, self->rows->items[row].piece.stack) != 0)
            continue;
        self->progress[i].has_returned = false;
        if (!found && sl_progress_stored(&self->progress[i]) + self->progress[i].claimed > 0)
            found = piece;
    }
    return found;
}

const sl_piece_t *sl_order_next_overtaken(sl_order_t *self, const sl_piece_t **later)
{
    for (size_t i = 0; i < sl_order_row_count(self); i++) {
        if (!self->progress[i].has_returned)
            continue;
        self->progress[i].has_returned = false;
        if (sl_order_unclaimed(self, i) > 0 && (*later = find_overtaker(self, i)))
            return &self->rows->items[i].piece;
    }
    return NULL;
}

bool sl_order_wants_board(const sl_order_t *self, const sl_stock_t *stock)
{
    for (size_t i = 0; i < sl_order_row_count(self); i++)
        if (sl_order_left(self, i) > 0 && sl_stock_matches(&self->rows->items[i].stock, stock))
            return true;
    return false;
}

bool sl_order_is_complete(const sl_order_t *self)
{
    for (size_t i = 0; i < sl_order_row_count(self); i++)
        if (self->rows->items[i].ordered != SL_NO_LIMIT && sl_order_left(self, i) > 0)
            return false;
    return self->rows && self->rows->has_quantities;
}

bool sl_order_is_finished(const sl_order_t *self)
{
    for (size_t i = 0; i < sl_order_row_count(self); i++)
        if (self->rows->items[i].ordered == SL_NO_LIMIT || self->progress[i].reserved > 0)
            return false;
    return sl_order_is_complete(self);
}
