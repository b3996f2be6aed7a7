#include "daemon/ops/order_request.h"

bool sl_order_request_may_change(sl_order_request_t *self, sl_store_t *store, const char *change,
                                 bool concerns_all)
{
    if (sl_records_require_version(store, concerns_all ? NULL : self->order->name, self->version,
                                   &self->refusal) < 0)
        return false;
    sl_records_note_change(store, self->order->name, change, self->by);
    return true;
}

static void apply(sl_entry_t *entry, sl_store_t *store)
{
    sl_order_request_t *self = SL_OWNER_OF(entry, sl_order_request_t);
    self->store(self, store);
    self->record = sl_records_read_order(store, self->order->name);
}

static void finish(sl_entry_t *entry, const char *fault)
{
    sl_order_request_t *self = SL_OWNER_OF(entry, sl_order_request_t);
    if (fault) {
        sl_request_refuse_storage(&self->request, true, fault);
    } else if (*self->refusal.message) {
        sl_request_refuse(&self->request, &self->refusal);
    } else {
        sl_writer_t reply = sl_reply_start();
        sl_orders_set_record(self->orders, self->order, &self->record);
        sl_orders_set_progress(self->orders, &self->progress);
        self->confirm(self, &reply);
        sl_reply_version(&reply, self->orders, self->version);
        sl_request_answer(&self->request, &reply);
    }
    self->rows->offers--;
    self->order->order.users--;
    free(self->progress.items);
    free(self);
}

int sl_order_request_submit(const sl_call_t *call, const sl_order_request_t *draft)
{
    static const sl_entry_kind_t kind = {.apply = apply, .finish = finish};
    sl_order_request_t *self = malloc(sizeof *self);
    if (!self)
        return SL_REFUSE_NO_MEMORY(call->refusal);
    *self = *draft;
    self->request = call->request;
    snprintf(self->by, sizeof self->by, "%s", call->who);
    self->orders = call->context->orders;
    self->rows = self->order->order.rows;
    self->rows->offers++;
    self->order->order.users++;
    sl_journal_submit(call->context->journal, &self->entry, &kind);
    return 0;
}
