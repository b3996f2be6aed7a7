/* `set_priority`: moves an order ahead of the others, or behind. It takes effect once it is on disk. */
#include "daemon/base/log.h"
#include "daemon/ops/op.h"

#define MAX_PRIORITY 1000000000

typedef struct {
    const char *cutlist;
    int64_t priority;
} arguments_t;

static const arguments_t defaults = {0};
static const sl_field_t fields[] = {
    {SL_FIELD("cutlist", sl_read_text, arguments_t, cutlist), .required = true, .max = SL_MAX_NAME},
    {SL_FIELD("priority", sl_read_int64, arguments_t, priority), .required = true, .min = -MAX_PRIORITY,
     .max = MAX_PRIORITY},
    {0},
};

typedef struct {
    sl_entry_t entry;
    sl_request_t request;
    sl_orders_t *orders;
    sl_order_t *order;
    sl_precedence_t precedence;
} move_t;

static void store_move(sl_entry_t *entry, sl_store_t *store)
{
    move_t *self = SL_OWNER_OF(entry, move_t);
    sl_records_keep_precedence(store, self->order->name, self->precedence);
    sl_records_read_precedence(store, self->order->name, &self->precedence);
}

static void finish_move(sl_entry_t *entry, const char *fault)
{
    move_t *self = SL_OWNER_OF(entry, move_t);
    if (!fault) {
        sl_orders_set_precedence(self->orders, self->order, self->precedence);
        if (sl_log_has_room())
            SL_LOG_INFO("the order %s has priority %" PRId64, self->order->name, self->precedence.priority);
    }
    sl_request_confirm_write(&self->request, fault);
    self->order->users--;
    free(self);
}

static int serve(sl_call_t *call, const void *arguments)
{
    static const sl_entry_kind_t kind = {.apply = store_move, .finish = finish_move};
    const arguments_t *given = arguments;
    sl_order_t *order;
    const int error = sl_orders_require(call->context->orders, given->cutlist, &order, call->refusal);
    if (error)
        return error;
    move_t *self = malloc(sizeof *self);
    if (!self)
        return SL_REFUSE_NO_MEMORY(call->refusal);
    *self = (move_t){.request = call->request,
                     .orders = call->context->orders,
                     .order = order,
                     .precedence = {given->priority, order->precedence.since_ns}};
    order->users++;
    sl_journal_submit(call->context->journal, &self->entry, &kind);
    return 0;
}

const sl_handler_t sl_set_priority_handler = {SL_ARGUMENTS(fields, defaults), .serve = serve};
