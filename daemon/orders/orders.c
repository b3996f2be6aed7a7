#include "daemon/orders/orders.h"

#include "core/base/array.h"
#include "daemon/base/log.h"
#include "proto/cutlist/snapshot.h"

sl_line_order_t *sl_orders_find(const sl_orders_t *self, const char *name)
{
    for (size_t i = 0; i < self->count; i++)
        if (strcmp(self->items[i]->name, name) == 0)
            return self->items[i];
    return NULL;
}

static int by_precedence(const void *left, const void *right)
{
    const sl_line_order_t *a = *(sl_line_order_t *const *)left, *b = *(sl_line_order_t *const *)right;
    int order = SL_COMPARE(b->record.priority, a->record.priority);
    order = order ? order : SL_COMPARE(a->record.since_ns, b->record.since_ns);
    return order ? order : strcmp(a->name, b->name);
}

void sl_orders_set_record(sl_orders_t *self, sl_line_order_t *order, const sl_order_record_t *record)
{
    order->record = *record;
    order->order.priority = record->priority;
    self->version = SL_MAX(self->version, record->version);
    qsort(self->items, self->count, sizeof(sl_line_order_t *), by_precedence);
}

sl_line_order_t *sl_orders_enrol(sl_orders_t *self, const char *name)
{
    sl_line_order_t *order = sl_orders_find(self, name);
    if (order)
        return order;
    if (!SL_RESERVE(&self->chosen, self->count + 1) || !SL_RESERVE(self, self->count + 1) ||
        !(order = calloc(1, sizeof *order)))
        return NULL;
    snprintf(order->name, sizeof order->name, "%s", name);
    order->order.name = order->name;
    self->items[self->count++] = order;
    sl_orders_set_record(self, order, &(sl_order_record_t){.since_ns = INT64_MAX});
    return order;
}

static bool is_shown(const sl_line_order_t *order)
{
    return order->is_active || order->has_file;
}

int sl_orders_require(const sl_orders_t *self, const char *name, sl_line_order_t **out, sl_refusal_t *refusal)
{
    sl_line_order_t *order = sl_orders_find(self, name);
    if (!order || !is_shown(order))
        return SL_REFUSE(refusal, SL_UNKNOWN_CUTLIST, "cutlist", "\"%s\" is not a cut list of this line",
                         name);
    if (!order->is_active)
        return SL_REFUSE(refusal, SL_UNKNOWN_CUTLIST, "cutlist", "\"%s\" is not active: %s", order->name,
                         order->fault);
    *out = order;
    return 0;
}

int sl_orders_set_list(sl_orders_t *self, sl_line_order_t *order, sl_cutlist_t **list,
                       const sl_progress_t *progress)
{
    if (!SL_RESERVE(&self->replaced, self->replaced.count + 1))
        return -ENOMEM;
    pthread_mutex_lock(&self->lock);
    const int error = sl_order_set_rows(&order->order, &(*list)->rows, progress);
    pthread_mutex_unlock(&self->lock);
    if (error)
        return error;
    if (order->list)
        self->replaced.items[self->replaced.count++] = order->list;
    order->list = *list;
    *list = NULL;
    return 0;
}

/* The log never waits, so it may be written under the lock. */
static void check_stacks(sl_line_order_t *order)
{
    for (const sl_piece_t *piece, *later; (piece = sl_order_next_overtaken(&order->order, &later));)
        if (sl_log_has_room())
            SL_LOG_WARNING(
                "cut list %s: stack %s is out of order, since %s was rejected and %s is already planned",
                order->name, later->stack, piece->id, later->id);
}

void sl_orders_set_progress(sl_orders_t *self, const sl_progress_list_t *changes)
{
    pthread_mutex_lock(&self->lock);
    for (size_t i = 0; i < self->count; i++) {
        bool has_changed = false;
        for (size_t j = 0; j < changes->count; j++) {
            if (strcmp(changes->items[j].cutlist, self->items[i]->name) == 0) {
                sl_order_set_progress(&self->items[i]->order, &changes->items[j].progress);
                has_changed = true;
            }
        }
        if (has_changed)
            check_stacks(self->items[i]);
    }
    pthread_mutex_unlock(&self->lock);
}

void sl_orders_restart(sl_orders_t *self, sl_line_order_t *order)
{
    pthread_mutex_lock(&self->lock);
    sl_order_restart(&order->order);
    pthread_mutex_unlock(&self->lock);
}

void sl_orders_free_unused(sl_orders_t *self)
{
    size_t kept = 0;
    for (size_t i = 0; i < self->count; i++) {
        sl_line_order_t *order = self->items[i];
        if (is_shown(order) || order->order.users > 0) {
            self->items[kept++] = order;
        } else {
            sl_order_free(&order->order);
            sl_cutlist_destroy(&order->list);
            free(order);
        }
    }
    self->count = kept;
    for (size_t i = self->replaced.count; i-- > 0;) {
        if (self->replaced.items[i]->rows.offers == 0) {
            sl_cutlist_destroy(&self->replaced.items[i]);
            self->replaced.items[i] = self->replaced.items[--self->replaced.count];
        }
    }
}

typedef struct {
    sl_orders_t *orders;
    sl_store_t *store;
    bool has_folder;
} loading_t;

static void load(void *context, const char *name, bool is_active, sl_bytes_t snapshot)
{
    const loading_t *self = context;
    sl_line_order_t *order = sl_orders_enrol(self->orders, name);
    sl_cutlist_t *list = NULL;
    sl_known_rows_t known = {0};
    sl_refusal_t refusal = {0};
    sl_records_read_rows(self->store, name, &known);
    int error = order ? sl_cutlist_read_snapshot(snapshot, &list, &refusal) : -ENOMEM;
    if (!error && (known.count < list->rows.count || known.identities[list->rows.count - 1].is_former))
        error = SL_REFUSE(&refusal, SL_STORAGE, "it", "lacks rows");
    if (!error && !(error = sl_orders_set_list(self->orders, order, &list, known.progress))) {
        const sl_order_record_t record = sl_records_read_order(self->store, name);
        sl_orders_set_record(self->orders, order, &record);
        order->is_active = is_active && self->has_folder;
    }
    if (error == -ENOMEM)
        sl_store_fail(self->store, SQLITE_NOMEM, "out of memory");
    else if (error)
        SL_LOG_ERROR("cut list %s cannot be read back from the journal: %s %s", name, refusal.field,
                     refusal.message);
    sl_cutlist_destroy(&list);
    sl_known_rows_reset(&known);
}

int sl_orders_open(sl_orders_t *self, sl_store_t *store, bool has_folder)
{
    *self = (sl_orders_t){.lock = PTHREAD_MUTEX_INITIALIZER};
    sl_records_each_cutlist(store, load, &(loading_t){self, store, has_folder});
    self->version = sl_records_orders_version(store);
    const sl_fault_t fault = sl_store_settle(store);
    if (fault.code)
        SL_LOG_ERROR("the journal cannot be read: %s", fault.text);
    return fault.code ? -EIO : 0;
}

void sl_orders_close(sl_orders_t *self)
{
    for (size_t i = 0; i < self->count; i++)
        self->items[i]->is_active = self->items[i]->has_file = false;
    sl_orders_free_unused(self);
    free(self->items);
    free(self->chosen.items);
    free(self->replaced.items);
}
