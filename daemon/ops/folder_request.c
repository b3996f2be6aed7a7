#include "daemon/ops/folder_request.h"

#include "daemon/base/log.h"

/* Each may hold a whole message. */
enum { MOST_WAITING = 16 };

int sl_read_list_name(const sl_node_t *node, const sl_field_t *field, void *out)
{
    const char *name;
    const int error = sl_read_text(node, field, &name);
    if (error)
        return error;
    if (*name == '.' || *name == '~' || strchr(name, '/'))
        return SL_BLAME(node, SL_INVALID_JOB, "must not start with . or ~, or hold a /");
    *(const char **)out = name;
    return 0;
}

int sl_folder_request_new(const sl_call_t *call, const char *name, size_t size, sl_folder_request_t **out)
{
    const sl_op_context_t *context = call->context;
    if (!context->orders->path)
        return SL_REFUSE(call->refusal, SL_INVALID_JOB, "", "this line has no cutlist-dir");
    if (context->folder_work->count >= MOST_WAITING)
        return SL_REFUSE(call->refusal, SL_BUSY, "", "too many changes to the cut-list folder are waiting");
    msgpack_zone *zone = msgpack_zone_new(MSGPACK_ZONE_CHUNK_SIZE);
    sl_folder_request_t *self = zone ? msgpack_zone_malloc(zone, size) : NULL;
    sl_cutlist_change_t *change = self ? sl_cutlist_change_new(name, "") : NULL;
    if (!change) {
        msgpack_zone_free(zone);
        return SL_REFUSE_NO_MEMORY(call->refusal);
    }
    const sl_order_t *order = sl_orders_find(context->orders, name);
    memset(self, 0, size);
    *self = (sl_folder_request_t){.request = call->request,
                                  .context = context,
                                  .path = context->orders->path,
                                  .watch = context->orders->watch,
                                  .zone = zone,
                                  .is_missing = order && order->is_active && !order->has_file,
                                  .change = change};
    snprintf(self->name, sizeof self->name, "%s", name);
    *out = self;
    return 0;
}

void sl_folder_request_destroy(sl_folder_request_t **self)
{
    sl_cutlist_change_destroy(&(*self)->change);
    msgpack_zone_free((*self)->zone);
    *self = NULL;
}

/* The entry only waits for the commit that has the change. */
static void store_nothing(sl_entry_t *entry, sl_store_t *store)
{
    (void)entry, (void)store;
}

static void answer(sl_entry_t *entry, const char *fault)
{
    sl_folder_request_t *self = SL_OWNER_OF(entry, sl_folder_request_t);
    if (fault) {
        sl_request_refuse_storage(&self->request, true, fault);
    } else {
        sl_writer_t reply = sl_reply_start();
        sl_write_member(&reply, "duplicate");
        sl_write_bool(&reply, self->outcome == 0);
        const sl_order_t *order = sl_orders_find(self->context->orders, self->name);
        if (self->outcome > 0 && order && order->is_active && sl_order_has_begun(order)) {
            sl_write_member(&reply, "continues");
            sl_write_bool(&reply, true);
        }
        sl_request_answer(&self->request, &reply);
    }
    sl_folder_request_destroy(&self);
}

/* The change goes through the watch's queue, so that no reading of the old files can come after it. */
static void run(sl_work_t *work)
{
    sl_folder_request_t *self = (sl_folder_request_t *)work;
    sl_cutlist_watch_hold(self->watch);
    self->outcome = self->run(self);
    sl_cutlist_watch_release(self->watch, self->outcome < 0 ? NULL : self->change);
    if (self->outcome >= 0)
        self->change = NULL;
}

static void activate(sl_work_t *work)
{
    static const sl_entry_kind_t kind = {.apply = store_nothing, .finish = answer};
    sl_folder_request_t *self = (sl_folder_request_t *)work;
    const sl_op_context_t *context = self->context;
    if (!work->has_run)
        self->outcome = SL_REFUSE_NO_MEMORY(&self->refusal);
    if (self->outcome < 0) {
        if (self->refusal.code == SL_STORAGE && sl_log_has_room())
            SL_LOG_ERROR("cut list %s: %s", self->change->name, self->refusal.message);
        sl_request_refuse(&self->request, &self->refusal);
        sl_folder_request_destroy(&self);
        return;
    }
    sl_orders_apply_changes(context->orders, context->journal);
    sl_journal_submit(context->journal, &self->entry, &kind);
}

void sl_folder_request_submit(sl_folder_request_t *self)
{
    self->work = (sl_work_t){.run = run, .finish = activate};
    sl_background_submit(self->context->folder_work, &self->work);
}
