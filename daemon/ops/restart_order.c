/* `restart_order`: forgets a cut list's progress. */
#include "daemon/base/log.h"
#include "daemon/ops/order_request.h"

typedef struct {
    const char *cutlist;
    int64_t version;
} arguments_t;

static const arguments_t defaults = {.version = SL_ANY_VERSION};
static const sl_field_t fields[] = {
    {SL_FIELD("cutlist", sl_read_text, arguments_t, cutlist), .required = true, .max = SL_MAX_NAME},
    SL_VERSION_FIELD(arguments_t),
    {0},
};

static void store_restart(sl_order_request_t *self, sl_store_t *store)
{
    if (sl_order_request_may_change(self, store, "restarted", false))
        sl_records_restart_order(store, self->order->name);
}

static void confirm(sl_order_request_t *self, sl_writer_t *reply)
{
    (void)reply;
    sl_orders_restart(self->orders, self->order);
    if (sl_log_has_room())
        SL_LOG_INFO("the order %s starts afresh", self->order->name);
}

static int serve(sl_call_t *call, const void *arguments)
{
    const arguments_t *given = arguments;
    sl_order_request_t draft = {store_restart, confirm, .version = given->version};
    const int error = sl_orders_require(call->context->orders, given->cutlist, &draft.order, call->refusal);
    return error ? error : sl_order_request_submit(call, &draft);
}

const sl_handler_t sl_restart_order_handler = {SL_ARGUMENTS(fields, defaults), .serve = serve};
