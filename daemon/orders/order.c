#include "daemon/orders/order.h"

#include <search.h>

#include "core/base/array.h"
#include "daemon/base/nullable.h"

static int compare_balances(const void *left, const void *right)
{
    const sl_balance_t *a = left, *b = right;
    const int by_key = strcmp(a->key, b->key);
    return by_key ? by_key : memcmp(a->size, b->size, sizeof a->size);
}

/* Made if need be. NULL if memory is short. */
static sl_balance_t *balance_of(sl_order_t *self, const char *key, const sl_length_t size[2])
{
    sl_balance_t wanted = {.key = key, .size = {size[SL_X], size[SL_Y]}};
    sl_balance_t **found = tfind(&wanted, &self->index, compare_balances);
    if (found)
        return *found;
    const size_t key_bytes = strlen(key) + 1;
    sl_balance_t *balance = malloc(sizeof *balance + key_bytes);
    if (!balance)
        return NULL;
    wanted.key = memcpy(balance + 1, key, key_bytes);
    *balance = wanted;
    if (!tsearch(balance, &self->index, compare_balances)) {
        free(balance);
        return NULL;
    }
    SLIST_INSERT_HEAD(&self->balances, balance, link);
    return balance;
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
        complete = (listed[i] = balance_of(self, (*list)->keys[i], pieces[i].size));
    if (!complete) {
        free(listed);
        return -ENOMEM;
    }
    for (size_t i = 0; i < piece_count(self); i++)
        self->listed[i]->ordered = 0;
    for (size_t i = 0; i < (*list)->piece_count; i++)
        listed[i]->ordered = pieces[i].quantity;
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
    sl_balance_t *balance = balance_of(self, progress->key, progress->size);
    if (balance) {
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
    SLIST_FOREACH (balance, &self->balances, link)
        balance->reserved = balance->cut = 0;
    pthread_mutex_unlock(&self->lock);
}

/* Offers and claims */

static int64_t taken_of(const sl_balance_t *balance)
{
    return balance->reserved + balance->cut + balance->claimed;
}

static void end_claim(sl_claim_t *claim, bool is_stored)
{
    for (size_t i = 0; i < claim->count; i++) {
        const sl_share_t *share = &claim->items[i];
        share->balance->claimed -= share->count;
        if (is_stored)
            share->balance->reserved += share->count;
    }
    free(claim->items);
    *claim = (sl_claim_t){0};
}

int sl_order_supply(sl_order_t *self, sl_order_policy_t policy, sl_ticket_t *ticket, sl_claim_t *claim)
{
    sl_order_end_claim(self, claim, false);
    pthread_mutex_lock(&self->lock);
    int64_t *taken = sl_array_new(piece_count(self), sizeof *taken);
    claim->items = sl_array_new(piece_count(self), sizeof *claim->items);
    claim->count = taken && claim->items ? piece_count(self) : 0;
    for (size_t i = 0; i < claim->count; i++) {
        taken[i] = taken_of(self->listed[i]);
        claim->items[i] = (sl_share_t){.balance = self->listed[i]};
    }
    const int error =
        claim->count > 0 ? sl_offer_make(self->list, taken, policy, ticket, &(sl_refusal_t){0}) : -ENOMEM;
    pthread_mutex_unlock(&self->lock);
    free(taken);
    if (!error)
        sl_offer_cap_quantities(ticket);
    return error;
}

bool sl_order_claim(sl_order_t *self, const sl_plan_t *plan, sl_claim_t *claim)
{
    bool is_left = true;
    pthread_mutex_lock(&self->lock);
    for (size_t i = 0; is_left && i < plan->placement_count; i++) {
        sl_share_t *share = &claim->items[plan->placements[i].piece];
        is_left = taken_of(share->balance) < share->balance->ordered;
        share->is_limited = share->balance->ordered != SL_NO_LIMIT;
        share->count++;
        share->balance->claimed++;
    }
    if (!is_left)
        end_claim(claim, false);
    pthread_mutex_unlock(&self->lock);
    return is_left;
}

void sl_order_end_claim(sl_order_t *self, sl_claim_t *claim, bool is_stored)
{
    pthread_mutex_lock(&self->lock);
    end_claim(claim, is_stored);
    pthread_mutex_unlock(&self->lock);
}

/* What follows reads only what the socket thread alone writes, and so takes no lock. */

static int64_t left_of(const sl_balance_t *balance)
{
    return SL_MAX(balance->ordered - balance->reserved - balance->cut, 0);
}

bool sl_order_wants_boards(const sl_order_t *self)
{
    for (size_t i = 0; i < piece_count(self); i++)
        if (left_of(self->listed[i]) > 0)
            return true;
    return false;
}

static bool is_complete(const sl_order_t *self)
{
    for (size_t i = 0; i < piece_count(self); i++)
        if (self->listed[i]->ordered != SL_NO_LIMIT && left_of(self->listed[i]) > 0)
            return false;
    return self->list && self->list->has_quantities;
}

static void write_balance(const char *id, const sl_balance_t *balance, sl_writer_t *out)
{
    sl_write_map_begin(out);
    sl_put_text(out, "id", id);
    sl_put_size(out, balance->size);
    sl_put_int_or_nil(out, "ordered", balance->ordered != SL_NO_LIMIT, balance->ordered);
    sl_put_int(out, "reserved", balance->reserved);
    sl_put_int(out, "cut", balance->cut);
    sl_put_int_or_nil(out, "left", balance->ordered != SL_NO_LIMIT, left_of(balance));
    sl_write_map_end(out);
}

void sl_order_write_status(const sl_order_t *self, sl_order_policy_t policy, sl_writer_t *out)
{
    const sl_cutlist_t *list = self->is_active ? self->list : NULL;
    const size_t count = list ? list->piece_count : 0;
    sl_write_map_begin(out);
    sl_write_key(out, "pieces");
    sl_write_array(out, count);
    for (size_t i = 0; i < count; i++)
        write_balance(list->pieces[i].id, self->listed[i], out);
    sl_put_bool(out, "complete", list && is_complete(self));
    sl_put_text(out, "policy", !list ? NULL : sl_offer_is_repriced(list, policy) ? "finish" : "value");
    sl_put_text(out, "error", *self->fault ? self->fault : NULL);
    sl_write_key(out, "warnings");
    sl_cutlist_write_warnings(out, list);
    sl_write_map_end(out);
}
