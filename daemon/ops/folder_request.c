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

static bool has_begun(const sl_order_t *order)
{
    for (size_t i = 0; i < sl_order_row_count(order); i++)
        if (sl_progress_stored(&order->progress[i]) > 0)
            return true;
    return false;
}

static void answer(sl_edit_t *edit)
{
    sl_request_t *request = &((sl_folder_request_t *)edit)->request;
    const char *name = edit->revision.change->name;
    if (edit->outcome < 0) {
        if (edit->refusal.code == SL_STORAGE && sl_log_has_room())
            SL_LOG_ERROR("cut list %s: %s", name, edit->refusal.message);
        sl_request_refuse(request, &edit->refusal);
        return;
    }
    const sl_line_order_t *order = sl_orders_find(edit->editor->orders, name);
    sl_writer_t reply = sl_reply_start();
    sl_write_member(&reply, "duplicate");
    sl_write_bool(&reply, edit->outcome == 0 && !edit->revision.is_afresh);
    sl_reply_version(&reply, edit->editor->orders, edit->version);
    if (edit->outcome > 0 && order->is_active && has_begun(&order->order)) {
        sl_write_member(&reply, "continues");
        sl_write_bool(&reply, true);
    }
    sl_request_answer(request, &reply);
}

static int require_room(const sl_op_context_t *context, sl_refusal_t *refusal)
{
    const sl_fault_t fault = sl_journal_health(context->journal).fault;
    if (!context->editor->path)
        return SL_REFUSE(refusal, SL_INVALID_JOB, "", "this line has no cutlist-dir");
    if (fault.code && context->editor->is_busy)
        return SL_REFUSE(refusal, SL_STORAGE, "", "the journal cannot be written: %s", fault.text);
    if (context->editor->waiting_count >= MOST_WAITING)
        return SL_REFUSE(refusal, SL_BUSY, "", "too many changes to the cut-list folder are waiting");
    return 0;
}

int sl_folder_request_submit(const sl_call_t *call, sl_cutlist_change_t *change, sl_folder_request_t draft)
{
    const int error = require_room(call->context, call->refusal);
    const bool is_whole = change && !change->content.failed && !change->side_file.failed;
    sl_folder_request_t *self = !error && is_whole ? malloc(sizeof *self) : NULL;
    if (!self) {
        sl_cutlist_change_destroy(&change);
        return error ? error : SL_REFUSE_NO_MEMORY(call->refusal);
    }
    *self = draft;
    self->request = call->request;
    self->edit.revision.change = change;
    self->edit.answer = draft.edit.answer ? draft.edit.answer : answer;
    snprintf(self->edit.revision.by, sizeof self->edit.revision.by, "%s", call->who);
    sl_editor_submit(call->context->editor, &self->edit);
    sl_editor_advance(call->context->editor);
    return 0;
}
