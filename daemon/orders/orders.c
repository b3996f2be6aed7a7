#include "daemon/orders/orders.h"

#include "daemon/base/log.h"
#include "daemon/orders/old_progress.h"
#include "proto/cutlist/snapshot.h"

/* The age of a list that has had no good file. */
#define NOT_YET INT64_MAX

sl_order_t *sl_orders_find(const sl_orders_t *self, const char *name)
{
    sl_order_t *order = STAILQ_FIRST(&self->all);
    while (order && strcmp(order->name, name) != 0)
        order = STAILQ_NEXT(order, link);
    return order;
}

static bool goes_before(const sl_order_t *a, const sl_order_t *b)
{
    int order = SL_COMPARE(b->precedence.priority, a->precedence.priority);
    order = order ? order : SL_COMPARE(a->precedence.since_ns, b->precedence.since_ns);
    return (order ? order : strcmp(a->name, b->name)) < 0;
}

void sl_orders_set_precedence(sl_orders_t *self, sl_order_t *order, sl_precedence_t precedence)
{
    STAILQ_REMOVE(&self->all, order, sl_order, link);
    order->precedence = precedence;
    sl_order_t *before = NULL, *other;
    STAILQ_FOREACH (other, &self->all, link)
        if (goes_before(other, order))
            before = other;
    if (before)
        STAILQ_INSERT_AFTER(&self->all, before, order, link);
    else
        STAILQ_INSERT_HEAD(&self->all, order, link);
}

/* Made if need be. NULL if memory is short. */
static sl_order_t *enrol(sl_orders_t *self, const char *name)
{
    sl_order_t *order = sl_orders_find(self, name);
    if (!order && (order = sl_order_new(name))) {
        STAILQ_INSERT_TAIL(&self->all, order, link);
        sl_orders_set_precedence(self, order, (sl_precedence_t){.since_ns = NOT_YET});
    }
    return order;
}

int sl_orders_take_progress(sl_orders_t *self, sl_progress_list_t *rows)
{
    int error = 0;
    for (size_t i = 0; !error && i < rows->count; i++) {
        sl_order_t *owner = sl_orders_find(self, rows->items[i].cutlist);
        error = owner ? sl_order_set_progress(owner, &rows->items[i]) : 0;
    }
    sl_order_t *order;
    STAILQ_FOREACH (order, &self->all, link)
        sl_order_check_stacks(order);
    sl_progress_list_reset(rows);
    return error;
}

/* Changes in the folder */

static void set_fault(sl_order_t *order, const char *fault)
{
    snprintf(order->fault, sizeof order->fault, "%s", fault);
}

static void log_fault(const sl_order_t *order)
{
    SL_LOG_WARNING("cut list %s: %s%s", order->name, order->fault,
                   order->is_active ? "; the last good one stays active" : "");
}

static void log_list(const sl_order_t *order)
{
    size_t warnings = 0;
    for (size_t i = 0; i < order->list->remarks.count; i++)
        warnings += order->list->remarks.items[i].is_warning;
    sl_log(warnings > 0 ? LOG_WARNING : LOG_INFO, NULL, NULL,
           "cut list %s is active; pieces: %zu, warnings: %zu", order->name, order->list->piece_count,
           warnings);
}

/* Returns whether the journal has to know. */
static bool apply_to_order(sl_order_t *order, sl_cutlist_change_t *change)
{
    const bool was_active = order->is_active;
    order->has_file = change->list || *change->fault;
    set_fault(order, change->fault);
    if (change->list && order->list && order->list->predates_stocks)
        order->has_progress = false;
    if (change->list && sl_order_set_list(order, &change->list) < 0)
        set_fault(order, "cannot be read: out of memory");
    if (*order->fault) {
        log_fault(order);
        return false;
    }
    order->is_active = order->has_file;
    if (order->is_active)
        log_list(order);
    else if (was_active)
        SL_LOG_INFO("cut list %s is withdrawn, since its file has gone", order->name);
    return order->is_active || was_active;
}

/* Old progress moves to the new rows in the journal, where a board in progress would miss it. */
static bool has_to_wait(const sl_order_t *order, const sl_cutlist_change_t *change)
{
    return change->list && order->list && order->list->predates_stocks && order->users > 0;
}

static void take_change(sl_orders_t *self, sl_cutlist_change_t *change)
{
    if (!change)
        return;
    sl_order_t *order = NULL;
    if (*change->name) {
        order =
            change->list || *change->fault ? enrol(self, change->name) : sl_orders_find(self, change->name);
    } else {
        memcpy(self->folder_fault, change->fault, sizeof self->folder_fault);
        if (*change->fault)
            SL_LOG_WARNING("the cut-list folder %s cannot be read: %s", self->path, change->fault);
    }
    if (order && change->list && order->precedence.since_ns == NOT_YET)
        sl_orders_set_precedence(self, order, (sl_precedence_t){.since_ns = change->since_ns});
    if (order)
        sl_cutlist_change_destroy(&order->waiting_change);
    if (order && has_to_wait(order, change)) {
        order->waiting_change = change;
    } else if (order && apply_to_order(order, change)) {
        order->users++;
        STAILQ_INSERT_TAIL(&self->unsaved, change, link);
    } else {
        sl_cutlist_change_destroy(&change);
    }
}

static void collect_changes(sl_orders_t *self)
{
    sl_order_t *order;
    STAILQ_FOREACH (order, &self->all, link) {
        sl_cutlist_change_t *change = order->waiting_change;
        order->waiting_change = NULL;
        take_change(self, change);
    }
    for (sl_cutlist_change_t *change; self->watch && (change = sl_cutlist_watch_collect(self->watch));)
        take_change(self, change);
}

typedef struct {
    sl_entry_t entry;
    sl_orders_t *orders;
    sl_order_t *order;
    sl_cutlist_change_t *change;
    bool needs_progress;
    sl_progress_list_t progress;
    sl_precedence_t precedence;
} saving_t;

static void store_change(sl_entry_t *entry, sl_store_t *store)
{
    saving_t *self = SL_OWNER_OF(entry, saving_t);
    const char *name = self->change->name;
    const sl_bytes_t snapshot = sl_writer_bytes(&self->change->snapshot);
    if (snapshot.size > 0) {
        sl_records_keep_cutlist(store, name, snapshot);
        self->needs_progress |= sl_adopt_old_progress(store, self->change);
    } else {
        sl_records_withdraw_cutlist(store, name);
    }
    if (!sl_records_read_precedence(store, name, &self->precedence))
        sl_records_keep_precedence(store, name, self->precedence);
    sl_progress_list_reset(&self->progress); /* of an earlier try */
    if (self->needs_progress)
        sl_records_read_progress(store, name, &self->progress);
}

/* Jobs for this list are stored after it, so none is solved before its progress is back. */
static void finish_saving(sl_entry_t *entry, const char *fault)
{
    saving_t *self = SL_OWNER_OF(entry, saving_t);
    if (!fault && self->needs_progress) {
        if (sl_orders_take_progress(self->orders, &self->progress) < 0)
            SL_LOG_ERROR("out of memory: cut list %s lacks the progress of rows that it no longer has",
                         self->order->name);
        self->order->has_progress = true;
    }
    if (!fault)
        sl_orders_set_precedence(self->orders, self->order, self->precedence);
    self->order->users--;
    sl_progress_list_reset(&self->progress);
    sl_cutlist_change_destroy(&self->change);
    free(self);
}

void sl_orders_apply_changes(sl_orders_t *self, sl_journal_t *journal)
{
    static const sl_entry_kind_t kind = {.apply = store_change, .finish = finish_saving, .retries = true};
    collect_changes(self);
    for (saving_t *saving; !STAILQ_EMPTY(&self->unsaved) && (saving = malloc(sizeof *saving));) {
        sl_cutlist_change_t *change = STAILQ_FIRST(&self->unsaved);
        STAILQ_REMOVE_HEAD(&self->unsaved, link);
        sl_order_t *order = sl_orders_find(self, change->name);
        *saving = (saving_t){.orders = self,
                             .order = order,
                             .change = change,
                             .needs_progress = !order->has_progress,
                             .precedence = order->precedence};
        sl_journal_submit(journal, &saving->entry, &kind);
    }
}

static bool is_shown(const sl_order_t *order)
{
    return order->is_active || order->has_file;
}

void sl_orders_free_unused(sl_orders_t *self)
{
    for (sl_order_t *order = STAILQ_FIRST(&self->all), *next; order; order = next) {
        next = STAILQ_NEXT(order, link);
        if (!is_shown(order) && order->users == 0 && !order->waiting_change) {
            STAILQ_REMOVE(&self->all, order, sl_order, link);
            sl_order_destroy(&order);
        }
    }
}

static bool is_missing(const sl_order_t *order)
{
    return order->is_active && !order->has_file;
}

void sl_orders_withdraw_missing(sl_orders_t *self)
{
    const sl_order_t *order;
    STAILQ_FOREACH (order, &self->all, link)
        if (is_missing(order) && !*self->folder_fault)
            take_change(self, sl_cutlist_change_new(order->name, ""));
}

/* The start and the end */

typedef struct {
    sl_orders_t *orders;
    sl_store_t *store;
} loading_t;

static void load(void *context, const sl_cutlist_record_t *record)
{
    const loading_t *self = context;
    sl_order_t *order = enrol(self->orders, record->name);
    sl_cutlist_t *list = NULL;
    sl_refusal_t refusal = {0};
    int error = record->snapshot.size > 0 ? sl_cutlist_read_snapshot(record->snapshot, &list, &refusal)
                                          : sl_cutlist_parse(record->file, &list, &refusal);
    if (order && list)
        error = sl_order_set_list(order, &list);
    sl_cutlist_destroy(&list);
    if (!order || error == -ENOMEM)
        sl_store_fail(self->store, SQLITE_NOMEM, "out of memory");
    else if (error)
        SL_LOG_ERROR("cut list %s cannot be read back from the journal: %s %s", record->name, refusal.field,
                     refusal.message);
    else
        order->is_active = record->is_active && order->list && self->orders->path;
}

/* Journal format 2 kept a list's file, which serves if the folder has no good one. */
static void adopt_for_stored_file(void *store, const sl_cutlist_record_t *record)
{
    if (record->snapshot.size > 0)
        return;
    sl_cutlist_change_t *change = sl_cutlist_change_new(record->name, "");
    const int error = change ? sl_cutlist_change_read(change, record->file, &(sl_cutlist_settings_t){0}, NULL,
                                                      &(sl_refusal_t){0})
                             : -ENOMEM;
    if (!error)
        sl_adopt_old_progress(store, change);
    else if (error == -ENOMEM)
        sl_store_fail(store, SQLITE_NOMEM, "out of memory");
    sl_cutlist_change_destroy(&change);
}

static void adopt_old_progress(const sl_orders_t *self, sl_store_t *store)
{
    const sl_cutlist_change_t *change;
    STAILQ_FOREACH (change, &self->unsaved, link)
        if (change->snapshot.buffer.size > 0)
            sl_adopt_old_progress(store, change);
    sl_records_each_cutlist(store, adopt_for_stored_file, store);
}

static void load_progress(sl_orders_t *self, sl_order_t *order, sl_store_t *store)
{
    sl_progress_list_t progress = {0};
    sl_records_read_progress(store, order->name, &progress);
    if (sl_orders_take_progress(self, &progress) < 0)
        sl_store_fail(store, SQLITE_NOMEM, "out of memory");
    order->has_progress = true;
    sl_precedence_t precedence;
    if (sl_records_read_precedence(store, order->name, &precedence))
        sl_orders_set_precedence(self, order, precedence);
    if (is_missing(order)) {
        set_fault(order, "its file is missing");
        log_fault(order);
    }
}

/* Loading moves an order, so the search for the next starts again each time. */
static sl_order_t *first_without_progress(const sl_orders_t *self)
{
    sl_order_t *order = STAILQ_FIRST(&self->all);
    while (order && order->has_progress)
        order = STAILQ_NEXT(order, link);
    return order;
}

int sl_orders_open(sl_orders_t *self, const char *path, sl_store_t *store)
{
    *self = (sl_orders_t){.all = STAILQ_HEAD_INITIALIZER(self->all),
                          .path = path,
                          .unsaved = STAILQ_HEAD_INITIALIZER(self->unsaved)};
    sl_records_each_cutlist(store, load, &(loading_t){self, store});
    const int error = path ? sl_cutlist_watch_new(path, &self->watch) : 0;
    collect_changes(self);
    sl_store_begin_reading(store);
    adopt_old_progress(self, store);
    for (sl_order_t *order; (order = first_without_progress(self));)
        load_progress(self, order, store);
    const sl_fault_t fault = sl_store_settle(store);
    if (fault.code)
        SL_LOG_ERROR("the journal cannot be read: %s", fault.text);
    return fault.code ? -EIO : error;
}

void sl_orders_close(sl_orders_t *self)
{
    sl_cutlist_watch_destroy(&self->watch);
    for (sl_cutlist_change_t *change; (change = STAILQ_FIRST(&self->unsaved));
         sl_cutlist_change_destroy(&change))
        STAILQ_REMOVE_HEAD(&self->unsaved, link);
    for (sl_order_t *order; (order = STAILQ_FIRST(&self->all)); sl_order_destroy(&order))
        STAILQ_REMOVE_HEAD(&self->all, link);
}

int sl_orders_require(const sl_orders_t *self, const char *name, sl_order_t **out, sl_refusal_t *refusal)
{
    sl_order_t *order = sl_orders_find(self, name);
    if (!order || !is_shown(order))
        return SL_REFUSE(refusal, SL_UNKNOWN_CUTLIST, "cutlist", "\"%s\" is not a cut list of this line",
                         name);
    if (!order->is_active)
        return SL_REFUSE(refusal, SL_UNKNOWN_CUTLIST, "cutlist", "\"%s\" is not active: %s", order->name,
                         order->fault);
    *out = order;
    return 0;
}
