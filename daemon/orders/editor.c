#include "daemon/orders/editor.h"

#include "daemon/base/log.h"
#include "daemon/journal/schema.h"

static void discard(sl_edit_t *edit)
{
    if (edit->answer)
        edit->answer(edit);
    sl_revision_free(&edit->revision);
    free(edit);
}

static sl_line_order_t *order_of(const sl_edit_t *edit)
{
    return sl_orders_find(edit->editor->orders, edit->revision.change->name);
}

static void end(sl_edit_t *edit)
{
    sl_editor_t *self = edit->editor;
    order_of(edit)->order.users--;
    self->is_busy = false;
    discard(edit);
    sl_editor_advance(self);
}

static void store_revision(sl_entry_t *entry, sl_store_t *store)
{
    sl_revision_store(&SL_OWNER_OF(entry, sl_edit_t)->revision, store);
}

/* A fault gets this far only as the daemon exits. */
static void finish_storing(sl_entry_t *entry, const char *fault)
{
    sl_edit_t *edit = SL_OWNER_OF(entry, sl_edit_t);
    if (fault)
        edit->outcome =
            SL_REFUSE(&edit->refusal, SL_BUSY, "", "the daemon stops, and takes this up at its next start");
    else
        sl_revision_apply(&edit->revision, edit->editor->orders);
    end(edit);
}

/* A bad file in the folder is news for the status. A request's is only refused. */
static void read_and_write(sl_work_t *work)
{
    sl_edit_t *edit = (sl_edit_t *)work;
    const int error = sl_revision_read(&edit->revision, &edit->refusal);
    if (!edit->answer || (edit->outcome = error) || edit->revision.is_trial)
        return;
    /* A repeat finds its own change, and changes nothing more. */
    if (*edit->conflict.message && sl_revision_needs_storing(&edit->revision)) {
        edit->outcome = SL_REFUSE(&edit->refusal, SL_CONFLICT, "", "%s", edit->conflict.message);
        return;
    }
    sl_cutlist_watch_hold(edit->editor->watch);
    edit->outcome = edit->write(edit);
    sl_cutlist_watch_release(edit->editor->watch, edit->outcome < 0 ? NULL : edit->revision.change->name);
}

static void finish_reading(sl_work_t *work)
{
    static const sl_entry_kind_t kind = {.apply = store_revision, .finish = finish_storing, .retries = true};
    sl_edit_t *edit = (sl_edit_t *)work;
    if (!work->has_run)
        read_and_write(work);
    if (edit->outcome < 0 || edit->revision.is_trial)
        end(edit);
    else if (sl_revision_needs_storing(&edit->revision))
        sl_journal_submit(edit->editor->journal, &edit->entry, &kind);
    else
        finish_storing(&edit->entry, NULL);
}

/* A request finds out whether the journal takes writes before it touches the folder, and can still be
 * refused. */
static void recall(sl_entry_t *entry, sl_store_t *store)
{
    sl_edit_t *edit = SL_OWNER_OF(entry, sl_edit_t);
    if (edit->write) {
        sl_schema_write_probe(store, 1);
        sl_records_require_version(store, edit->revision.change->name, edit->version, &edit->conflict);
    }
    sl_revision_recall(&edit->revision, store);
}

static void finish_recalling(sl_entry_t *entry, const char *fault)
{
    sl_edit_t *edit = SL_OWNER_OF(entry, sl_edit_t);
    if (fault)
        edit->outcome = SL_REFUSE(&edit->refusal, SL_STORAGE, "", "the journal cannot be written: %s", fault);
    else if (edit->editor->is_stopping)
        edit->outcome = SL_REFUSE(&edit->refusal, SL_BUSY, "", "the daemon is stopping");
    edit->work = (sl_work_t){.run = read_and_write, .finish = finish_reading};
    if (edit->outcome < 0)
        end(edit);
    else
        sl_background_submit(&edit->editor->background, &edit->work);
}

/* Takes the change, which may be NULL. */
static sl_edit_t *edit_for(sl_editor_t *self, sl_cutlist_change_t *change)
{
    sl_edit_t *edit = change ? calloc(1, sizeof *edit) : NULL;
    if (edit)
        *edit = (sl_edit_t){.editor = self, .revision.change = change};
    else
        sl_cutlist_change_destroy(&change);
    return edit;
}

static sl_edit_t *next_from_folder(sl_editor_t *self)
{
    sl_cutlist_change_t *change;
    for (; (change = sl_cutlist_watch_collect(self->watch)) && !*change->name;
         sl_cutlist_change_destroy(&change)) {
        memcpy(self->orders->folder_fault, change->fault, sizeof change->fault);
        if (*change->fault)
            SL_LOG_WARNING("the cut-list folder %s cannot be read: %s", self->path, change->fault);
    }
    return edit_for(self, change);
}

/* Returns NULL after discarding an edit for which memory is short. */
static sl_line_order_t *begin(sl_editor_t *self, sl_edit_t *edit)
{
    sl_line_order_t *order = sl_orders_enrol(self->orders, edit->revision.change->name);
    if (order) {
        edit->revision.was_active = order->is_active;
        edit->revision.unit = self->unit;
    } else {
        edit->outcome = SL_REFUSE_NO_MEMORY(&edit->refusal);
        discard(edit);
    }
    return order;
}

static sl_edit_t *next_waiting(sl_editor_t *self)
{
    sl_edit_t *edit = STAILQ_FIRST(&self->waiting);
    if (edit) {
        STAILQ_REMOVE_HEAD(&self->waiting, link);
        self->waiting_count--;
    }
    return edit;
}

/* The folder goes first, so that a request meets the lists as they are. */
void sl_editor_advance(sl_editor_t *self)
{
    static const sl_entry_kind_t once = {.apply = recall, .finish = finish_recalling},
                                 until_done = {.apply = recall, .finish = finish_recalling, .retries = true};
    if (self->is_busy || self->is_stopping || !self->watch)
        return;
    sl_edit_t *edit = STAILQ_FIRST(&self->waiting);
    edit = edit && !edit->answer ? NULL : next_from_folder(self);
    edit = edit ? edit : next_waiting(self);
    sl_line_order_t *order = edit ? begin(self, edit) : NULL;
    if (order) {
        order->order.users++;
        self->is_busy = true;
        sl_journal_submit(self->journal, &edit->entry, edit->answer ? &once : &until_done);
    }
}

void sl_editor_submit(sl_editor_t *self, sl_edit_t *edit)
{
    edit->editor = self;
    STAILQ_INSERT_TAIL(&self->waiting, edit, link);
    self->waiting_count++;
}

static bool is_missing(const sl_line_order_t *order)
{
    return order->is_active && !order->has_file;
}

void sl_editor_withdraw_missing(sl_editor_t *self)
{
    for (size_t i = 0; i < self->orders->count && !*self->orders->folder_fault; i++) {
        const sl_line_order_t *order = self->orders->items[i];
        sl_edit_t *edit = is_missing(order) ? edit_for(self, sl_cutlist_change_new(order->name, "")) : NULL;
        if (edit)
            sl_editor_submit(self, edit);
    }
}

/* On a full disk the edit waits for the journal's thread, and the list stays as it was. */
static void take_in_at_once(sl_editor_t *self, sl_edit_t *edit, sl_store_t *store)
{
    sl_revision_t *revision = &edit->revision;
    sl_revision_recall(revision, store);
    bool is_done = !sl_store_settle(store).code;
    if (is_done && sl_revision_read(revision, &edit->refusal) == 0 && sl_revision_needs_storing(revision)) {
        sl_store_begin(store);
        sl_revision_store(revision, store);
        is_done = !sl_store_settle(store).code;
    }
    if (is_done) {
        sl_revision_apply(revision, self->orders);
    } else {
        order_of(edit)->has_file = true;
        sl_edit_t *again = edit_for(self, revision->change);
        revision->change = NULL;
        if (again)
            sl_editor_submit(self, again);
    }
    discard(edit);
}

int sl_editor_start(sl_editor_t *self, sl_orders_t *orders, const char *path, const char *unit,
                    sl_store_t *store)
{
    *self = (sl_editor_t){orders, path, .unit = unit, .waiting = STAILQ_HEAD_INITIALIZER(self->waiting)};
    int error = sl_background_open(&self->background);
    if (error || !path || (error = sl_cutlist_watch_new(path, &self->watch)))
        return error;
    for (sl_edit_t *edit; (edit = next_from_folder(self));)
        if (begin(self, edit))
            take_in_at_once(self, edit, store);
    for (size_t i = 0; i < orders->count; i++) {
        if (is_missing(orders->items[i])) {
            snprintf(orders->items[i]->fault, SL_MAX_FILE_FAULT, "its file is missing");
            SL_LOG_WARNING("cut list %s: its file is missing; the last good one stays active",
                           orders->items[i]->name);
        }
    }
    return 0;
}

void sl_editor_stop(sl_editor_t *self)
{
    if (!self->orders)
        return;
    self->is_stopping = true;
    sl_background_close(&self->background);
    for (sl_edit_t *edit; (edit = next_waiting(self)); discard(edit))
        edit->outcome = SL_REFUSE(&edit->refusal, SL_BUSY, "", "the daemon is stopping");
    sl_cutlist_watch_destroy(&self->watch);
}
