#include "daemon/orders/order.h"

#include <search.h>

#include "core/base/array.h"
#include "daemon/base/log.h"

static int compare_balances(const void *left, const void *right)
{
    const sl_identity_t *a = &((const sl_balance_t *)left)->piece, *b = &((const sl_balance_t *)right)->piece;
    int order = strcmp(a->key, b->key);
    order = order ? order : memcmp(a->size, b->size, sizeof a->size);
    order = order ? order : strcmp(a->material, b->material);
    return order ? order : SL_COMPARE(a->thickness, b->thickness);
}

/* Made if need be. NULL if memory is short. */
static sl_balance_t *balance_of(sl_order_t *self, sl_identity_t piece)
{
    sl_balance_t wanted = {piece, self, .ordered = 0};
    sl_balance_t **found = tfind(&wanted, &self->index, compare_balances);
    if (found)
        return *found;
    const size_t key_bytes = strlen(piece.key) + 1, material_bytes = strlen(piece.material) + 1;
    sl_balance_t *balance = malloc(sizeof *balance + key_bytes + material_bytes);
    if (!balance)
        return NULL;
    wanted.piece.key = memcpy(balance + 1, piece.key, key_bytes);
    wanted.piece.material = memcpy((char *)(balance + 1) + key_bytes, piece.material, material_bytes);
    *balance = wanted;
    if (!tsearch(balance, &self->index, compare_balances)) {
        free(balance);
        return NULL;
    }
    SLIST_INSERT_HEAD(&self->balances, balance, link);
    return balance;
}

sl_identity_t sl_identity_of_row(const sl_cutlist_t *list, size_t row)
{
    const sl_piece_t *piece = &list->pieces[row];
    const sl_stock_t *stock = &list->stocks[row];
    sl_identity_t identity = {list->keys[row],
                              {piece->size[SL_X], piece->size[SL_Y]},
                              stock->material ? stock->material_key : "",
                              list->predates_stocks ? SL_STOCK_NOT_KEPT : stock->thickness};
    if (sl_amount_is_total(piece))
        identity.size[sl_amount_side(piece)] *= -1;
    return identity;
}

sl_order_t *sl_order_new(const char *name)
{
    sl_order_t *self = malloc(sizeof *self);
    if (self) {
        *self = (sl_order_t){.lock = PTHREAD_MUTEX_INITIALIZER};
        snprintf(self->name, sizeof self->name, "%s", name);
    }
    return self;
}

void sl_order_destroy(sl_order_t **self)
{
    sl_order_t *order = *self;
    if (!order)
        return;
    for (sl_balance_t *balance; (balance = SLIST_FIRST(&order->balances)); free(balance)) {
        SLIST_REMOVE_HEAD(&order->balances, link);
        tdelete(balance, &order->index, compare_balances);
    }
    sl_cutlist_change_destroy(&order->waiting_change);
    free(order->listed);
    sl_cutlist_destroy(&order->list);
    pthread_mutex_destroy(&order->lock);
    free(order);
    *self = NULL;
}

static size_t piece_count(const sl_order_t *self)
{
    return self->list ? self->list->piece_count : 0;
}

static int replace_list(sl_order_t *self, sl_cutlist_t **list)
{
    const sl_piece_t *pieces = (*list)->pieces;
    sl_balance_t **listed = sl_array_new((*list)->piece_count, sizeof(sl_balance_t *));
    bool complete = listed;
    for (size_t i = 0; complete && i < (*list)->piece_count; i++)
        complete = (listed[i] = balance_of(self, sl_identity_of_row(*list, i)));
    if (!complete) {
        free(listed);
        return -ENOMEM;
    }
    for (size_t i = 0; i < piece_count(self); i++) {
        self->listed[i]->ordered = 0;
        self->listed[i]->is_listed = self->listed[i]->is_stacked = false;
    }
    for (size_t i = 0; i < (*list)->piece_count; i++) {
        listed[i]->ordered = (*list)->ordered[i];
        listed[i]->is_listed = true;
        listed[i]->is_stacked = pieces[i].stack;
    }
    free(self->listed);
    sl_cutlist_destroy(&self->list);
    self->listed = listed;
    self->list = *list;
    *list = NULL;
    return 0;
}

int sl_order_set_list(sl_order_t *self, sl_cutlist_t **list)
{
    pthread_mutex_lock(&self->lock);
    const int error = replace_list(self, list);
    pthread_mutex_unlock(&self->lock);
    sl_cutlist_destroy(list);
    return error;
}

int sl_order_set_progress(sl_order_t *self, const sl_progress_t *progress)
{
    pthread_mutex_lock(&self->lock);
    sl_balance_t *balance = balance_of(self, progress->piece);
    if (balance) {
        if (balance->is_stacked && progress->reserved + progress->cut < balance->reserved + balance->cut) {
            balance->has_returned = true;
            self->stack_returns++;
        }
        self->stack_returns += balance->is_stacked && progress->remade > balance->remade;
        balance->remade = progress->remade;
        balance->reserved = progress->reserved;
        balance->cut = progress->cut;
    }
    pthread_mutex_unlock(&self->lock);
    return balance ? 0 : -ENOMEM;
}

/* Claims stand, since their plans will be stored after this and count towards the new order. */
void sl_order_forget_progress(sl_order_t *self)
{
    pthread_mutex_lock(&self->lock);
    sl_balance_t *balance;
    SLIST_FOREACH (balance, &self->balances, link) {
        self->stack_returns += balance->is_stacked;
        balance->reserved = balance->cut = balance->remade = 0;
    }
    pthread_mutex_unlock(&self->lock);
}

/* The first later row of the same stack that a plan holds, or NULL. Each stack is looked at once. */
static const sl_piece_t *find_overtaker(sl_order_t *self, size_t row)
{
    const sl_piece_t *pieces = self->list->pieces, *found = NULL;
    for (size_t i = row + 1; i < piece_count(self); i++) {
        if (!pieces[i].stack || strcmp(pieces[i].stack, pieces[row].stack) != 0)
            continue;
        self->listed[i]->has_returned = false;
        if (!found && sl_balance_taken(self->listed[i]) > 0)
            found = &pieces[i];
    }
    return found;
}

/* The log is written without the lock, which workers wait for. */
void sl_order_check_stacks(sl_order_t *self)
{
    for (size_t i = 0; i < piece_count(self); i++) {
        sl_balance_t *balance = self->listed[i];
        if (!balance->has_returned)
            continue;
        pthread_mutex_lock(&self->lock);
        balance->has_returned = false;
        const sl_piece_t *later =
            sl_balance_taken(balance) < sl_balance_wanted(balance) ? find_overtaker(self, i) : NULL;
        pthread_mutex_unlock(&self->lock);
        if (later && sl_log_has_room())
            SL_LOG_WARNING(
                "cut list %s: stack %s is out of order, since %s was rejected and %s is already planned",
                self->name, later->stack, self->list->pieces[i].id, later->id);
    }
}

int64_t sl_balance_left(const sl_balance_t *self)
{
    return self->ordered == SL_NO_LIMIT ? SL_NO_LIMIT
                                        : SL_MAX(sl_balance_wanted(self) - self->reserved - self->cut, 0);
}

bool sl_order_wants_board(const sl_order_t *self, const sl_stock_t *stock)
{
    for (size_t i = 0; i < piece_count(self); i++)
        if (sl_balance_left(self->listed[i]) > 0 && sl_stock_matches(&self->list->stocks[i], stock))
            return true;
    return false;
}

bool sl_order_has_begun(const sl_order_t *self)
{
    for (size_t i = 0; i < piece_count(self); i++)
        if (self->listed[i]->reserved + self->listed[i]->cut > 0)
            return true;
    return false;
}

bool sl_order_is_complete(const sl_order_t *self)
{
    for (size_t i = 0; i < piece_count(self); i++)
        if (self->listed[i]->ordered != SL_NO_LIMIT && sl_balance_left(self->listed[i]) > 0)
            return false;
    return self->list && self->list->has_quantities;
}
