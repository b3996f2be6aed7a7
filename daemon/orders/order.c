#include "daemon/orders/order.h"

#include <search.h>

#include "core/base/array.h"
#include "daemon/base/log.h"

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

static sl_balance_t *balance_of_row(sl_order_t *self, const sl_cutlist_t *list, size_t row)
{
    const sl_piece_t *piece = &list->pieces[row];
    sl_length_t size[] = {piece->size[SL_X], piece->size[SL_Y]};
    if (sl_amount_is_total(piece))
        size[sl_amount_side(piece)] *= -1;
    return balance_of(self, list->keys[row], size);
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
        complete = (listed[i] = balance_of_row(self, *list, i));
    if (!complete) {
        free(listed);
        return -ENOMEM;
    }
    for (size_t i = 0; i < piece_count(self); i++) {
        self->listed[i]->ordered = 0;
        self->listed[i]->is_stacked = false;
    }
    for (size_t i = 0; i < (*list)->piece_count; i++) {
        listed[i]->ordered = (*list)->ordered[i];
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
    sl_balance_t *balance = balance_of(self, progress->key, progress->size);
    if (balance) {
        if (balance->is_stacked && progress->reserved + progress->cut < balance->reserved + balance->cut) {
            balance->has_returned = true;
            self->stack_returns++;
        }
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
        balance->reserved = balance->cut = 0;
    }
    pthread_mutex_unlock(&self->lock);
}

/* Offers and claims */

static int64_t taken_of(const sl_balance_t *balance)
{
    return balance->reserved + balance->cut + balance->claimed;
}

/* The first later row of the same stack that a plan holds, or NULL. Each stack is looked at once. */
static const sl_piece_t *find_overtaker(sl_order_t *self, size_t row)
{
    const sl_piece_t *pieces = self->list->pieces, *found = NULL;
    for (size_t i = row + 1; i < piece_count(self); i++) {
        if (!pieces[i].stack || strcmp(pieces[i].stack, pieces[row].stack) != 0)
            continue;
        self->listed[i]->has_returned = false;
        if (!found && taken_of(self->listed[i]) > 0)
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
        const sl_piece_t *later = taken_of(balance) < balance->ordered ? find_overtaker(self, i) : NULL;
        pthread_mutex_unlock(&self->lock);
        if (later && sl_log_has_room())
            SL_LOG_WARNING(
                "cut list %s: stack %s is out of order, since %s was rejected and %s is already planned",
                self->name, later->stack, self->list->pieces[i].id, later->id);
    }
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
    claim->stack_returns = self->stack_returns;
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

bool sl_order_claim(sl_order_t *self, const sl_job_t *job, const sl_plan_t *plan, sl_claim_t *claim)
{
    bool is_left = true;
    pthread_mutex_lock(&self->lock);
    for (size_t i = 0; is_left && i < plan->placement_count; i++) {
        const sl_placement_t *placement = &plan->placements[i];
        const sl_piece_t *piece = &job->pieces[placement->piece];
        const int64_t amount = sl_amount_placed(piece, placement);
        sl_share_t *share = &claim->items[placement->piece];
        is_left = taken_of(share->balance) < share->balance->ordered &&
                  (!piece->stack || claim->stack_returns == self->stack_returns);
        share->is_limited = share->balance->ordered != SL_NO_LIMIT;
        share->count += amount;
        share->balance->claimed += amount;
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

static void put_amount(sl_writer_t *out, const char *key, const sl_piece_t *piece, int64_t amount)
{
    sl_write_key(out, key);
    if (amount == SL_NO_LIMIT)
        sl_write_text(out, NULL);
    else if (sl_amount_is_total(piece))
        sl_write_number(out, sl_amount_as_number(piece, amount));
    else
        sl_write_int(out, amount);
}

static void write_balance(const sl_piece_t *piece, const sl_balance_t *balance, bool names_measure,
                          sl_writer_t *out)
{
    sl_write_map_begin(out);
    sl_put_text(out, "id", piece->id);
    sl_put_size(out, piece->size);
    put_amount(out, "ordered", piece, balance->ordered);
    put_amount(out, "reserved", piece, balance->reserved);
    put_amount(out, "cut", piece, balance->cut);
    put_amount(out, "left", piece, balance->ordered == SL_NO_LIMIT ? SL_NO_LIMIT : left_of(balance));
    const char *side = sl_amount_side(piece) == SL_X ? "length" : "width";
    if (names_measure)
        sl_put_text(out, "counts", sl_amount_is_total(piece) ? side : "pieces");
    sl_write_map_end(out);
}

void sl_order_write_status(const sl_order_t *self, sl_order_policy_t policy, sl_writer_t *out)
{
    const sl_cutlist_t *list = self->is_active ? self->list : NULL;
    const size_t count = list ? list->piece_count : 0;
    bool has_totals = false;
    for (size_t i = 0; i < count; i++)
        has_totals |= sl_amount_is_total(&list->pieces[i]);
    sl_write_map_begin(out);
    sl_write_key(out, "pieces");
    sl_write_array(out, count);
    for (size_t i = 0; i < count; i++)
        write_balance(&list->pieces[i], self->listed[i], has_totals, out);
    sl_put_bool(out, "complete", list && is_complete(self));
    sl_put_text(out, "policy", !list ? NULL : sl_offer_is_repriced(list, policy) ? "finish" : "value");
    sl_put_text(out, "error", *self->fault ? self->fault : NULL);
    sl_write_key(out, "warnings");
    sl_cutlist_write_warnings(out, list);
    sl_write_map_end(out);
}
