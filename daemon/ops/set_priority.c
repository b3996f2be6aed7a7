/* `set_priority`: moves an order ahead of the others, or behind. */
#include "daemon/base/log.h"
#include "daemon/ops/order_request.h"

#define MAX_PRIORITY 1000000000

typedef struct {
    const char *cutlist;
    int64_t priority;
    int64_t version;
} arguments_t;

static const arguments_t defaults = {.version = SL_ANY_VERSION};
static const sl_field_t fields[] = {
    {SL_FIELD("cutlist", sl_read_text, arguments_t, cutlist), .required = true, .max = SL_MAX_NAME},
    {SL_FIELD("priority", sl_read_int64, arguments_t, priority), .required = true, .min = -MAX_PRIORITY,
     .max = MAX_PRIORITY},
    SL_VERSION_FIELD(arguments_t),
    {0},
};

static void store_priority(sl_order_request_t *self, sl_store_t *store)
{
    if (sl_records_read_order(store, self->order->name).priority != self->number &&
        sl_order_request_may_change(self, store, "moved", true))
        sl_records_set_priority(store, self->order->name, self->number);
}

static void confirm(sl_order_request_t *self, sl_writer_t *reply)
{
    (void)reply;
    if (sl_log_has_room())
        SL_LOG_INFO("the order %s has priority %" PRId64, self->order->name, self->number);
}

static int serve(sl_call_t *call, const void *arguments)
{
    const arguments_t *given = arguments;
    sl_order_request_t draft = {store_priority, confirm, .version = given->version,
                                .number = given->priority};
    const int error = sl_orders_require(call->context->orders, given->cutlist, &draft.order, call->refusal);
    return error ? error : sl_order_request_submit(call, &draft);
}

const sl_handler_t sl_set_priority_handler = {SL_ARGUMENTS(fields, defaults), .serve = serve};
