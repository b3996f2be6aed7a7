/* `restart_order`: forgets a cut list's progress. It takes effect once it is on disk. */
#include "daemon/base/log.h"
#include "daemon/ops/op.h"

typedef struct {
    const char *cutlist;
} arguments_t;

static const arguments_t defaults = {0};
static const sl_field_t fields[] = {
    {SL_FIELD("cutlist", sl_read_text, arguments_t, cutlist), .required = true, .max = SL_MAX_NAME},
    {0},
};

typedef struct {
    sl_entry_t entry;
    sl_request_t request;
    sl_order_t *order;
} restart_t;

static void store_restart(sl_entry_t *entry, sl_store_t *store)
{
    sl_records_forget_progress(store, SL_OWNER_OF(entry, restart_t)->order->name);
}

static void finish_restart(sl_entry_t *entry, const char *fault)
{
    restart_t *self = SL_OWNER_OF(entry, restart_t);
    if (!fault) {
        sl_order_forget_progress(self->order);
        if (sl_log_has_room())
            SL_LOG_INFO("the order %s starts afresh", self->order->name);
    }
    sl_request_confirm_write(&self->request, fault);
    self->order->users--;
    free(self);
}

static int serve(sl_call_t *call, const void *arguments)
{
    static const sl_entry_kind_t kind = {.apply = store_restart, .finish = finish_restart};
    const arguments_t *given = arguments;
    sl_order_t *order;
    const int error = sl_orders_require(call->context->orders, given->cutlist, &order, call->refusal);
    if (error)
        return error;
    restart_t *self = malloc(sizeof *self);
    if (!self)
        return SL_REFUSE_NO_MEMORY(call->refusal);
    *self = (restart_t){.request = call->request, .order = order};
    order->users++;
    sl_journal_submit(call->context->journal, &self->entry, &kind);
    return 0;
}

const sl_handler_t sl_restart_order_handler = {SL_ARGUMENTS(fields, defaults), .serve = serve};
