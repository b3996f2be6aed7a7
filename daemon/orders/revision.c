#include "daemon/orders/revision.h"

#include "core/base/array.h"
#include "daemon/base/log.h"
#include "daemon/journal/upgrade/upgrade.h"
#include "proto/cutlist/snapshot.h"

void sl_revision_recall(sl_revision_t *self, sl_store_t *store)
{
    const char *name = self->change->name;
    self->is_afresh &= !*self->request_id || !sl_records_began_afresh(store, name, self->request_id);
    self->record = sl_records_read_order(store, name);
    if (self->is_afresh)
        return;
    sl_records_read_reading(store, name, &self->old_reading);
    sl_records_read_rows(store, name, &self->known);
}

static bool match_rows(sl_revision_t *self)
{
    const sl_rows_t *rows = &self->list->rows;
    self->identities = sl_array_new(rows->count, sizeof *self->identities);
    self->matches = sl_array_new(rows->count, sizeof *self->matches);
    self->progress = sl_array_new(rows->count, sizeof *self->progress);
    if (!self->identities || !self->matches || !self->progress)
        return false;
    for (size_t i = 0; i < rows->count; i++) {
        self->identities[i] = sl_identity_of(&rows->items[i]);
        self->matches[i] = SIZE_MAX;
    }
    sl_upgrade_match(rows, &self->known, self->matches);
    return sl_match_rows(self->identities, rows->count, self->known.identities, self->known.count,
                         self->matches) == 0;
}

/* Returns false if memory is short. */
static bool write_records(sl_revision_t *self)
{
    static const sl_remark_t hidden = {
        .message = "is read from the CSV file, so the workbook of the same name is ignored",
        .is_warning = true};
    sl_cutlist_t *list = self->list;
    sl_reading_record_t *reading = &self->reading;
    if (self->change->hides_workbook && !SL_APPEND(&list->remarks, hidden))
        return false;
    sl_cutlist_write_snapshot(&self->snapshot, list);
    sl_write_raw(&reading->side_file, self->change->side_file.buffer.data,
                 self->change->side_file.buffer.size);
    for (size_t i = 0; i < list->column_count; i++)
        if (list->columns[i].is_unknown)
            sl_write_raw(&reading->unknown_headings, list->columns[i].heading,
                         strlen(list->columns[i].heading) + 1);
    return !self->snapshot.failed && !reading->side_file.failed && !reading->unknown_headings.failed;
}

static int read_files(sl_revision_t *self, msgpack_zone *zone, sl_refusal_t *refusal, const char **culprit)
{
    sl_cutlist_settings_t settings = {.unknown_headings =
                                          sl_writer_bytes(&self->old_reading.unknown_headings)};
    int error =
        sl_cutlist_settings_parse(sl_writer_bytes(&self->change->side_file), &settings, zone, refusal);
    sl_cutlist_settings_override(&settings, &(sl_cutlist_settings_t){.unit = self->unit});
    if (error)
        *culprit = *refusal->field ? "its .ini file: " : "its .ini file ";
    else
        error =
            sl_cutlist_read(sl_writer_bytes(&self->change->content), &settings, &self->list, refusal, NULL);
    return error || (write_records(self) && match_rows(self)) ? error : SL_REFUSE_NO_MEMORY(refusal);
}

/* Files that have not changed are not read again, so no later reader can change a running order's rows. */
int sl_revision_read(sl_revision_t *self, sl_refusal_t *refusal)
{
    sl_cutlist_change_t *change = self->change;
    const sl_bytes_t parts[] = {sl_writer_bytes(&change->content),
                                sl_writer_bytes(&change->side_file),
                                {"w", change->hides_workbook},
                                {self->unit, self->unit ? strlen(self->unit) : 0}};
    self->reading.digest = sl_digest_parts(parts, sizeof parts / sizeof *parts);
    self->is_same = self->was_active &&
                    memcmp(&self->reading.digest, &self->old_reading.digest, sizeof(sl_digest_t)) == 0;
    if (!change->has_list || (self->is_same && !self->is_trial))
        return 0;
    const char *culprit = "";
    msgpack_zone *zone = msgpack_zone_new(MSGPACK_ZONE_CHUNK_SIZE);
    const int error = zone ? read_files(self, zone, refusal, &culprit) : SL_REFUSE_NO_MEMORY(refusal);
    msgpack_zone_free(zone);
    if (error)
        snprintf(change->fault, sizeof change->fault, "%.24s%s%s%s", culprit, refusal->field,
                 *refusal->field ? " " : "", refusal->message);
    return error;
}

void sl_revision_store(sl_revision_t *self, sl_store_t *store)
{
    const char *name = self->change->name;
    if (self->list) {
        sl_records_keep_cutlist(store, name, sl_writer_bytes(&self->snapshot), &self->reading,
                                self->change->since_ns);
        if (self->is_afresh)
            sl_records_begin_afresh(store, name, self->request_id, self->change->since_ns);
        sl_records_vacate_places(store, name);
    } else {
        sl_records_withdraw_cutlist(store, name);
    }
    for (size_t i = 0; self->list && i < self->list->rows.count; i++) {
        const int64_t row = self->matches[i] == SIZE_MAX ? 0 : self->known.progress[self->matches[i]].row;
        self->progress[i] = sl_records_place_row(store, name, i, row, &self->identities[i]);
    }
    /* An active list with no digest is only being read for the first time since an upgrade. */
    const bool is_edit = self->was_active && !self->is_afresh;
    if (!is_edit || !self->list || *self->by ||
        memcmp(&self->old_reading.digest, &(sl_digest_t){0}, sizeof(sl_digest_t)) != 0)
        sl_records_note_change(store, name,
                               !self->list ? "withdrawn"
                               : is_edit   ? "replaced"
                                           : "added",
                               self->by);
    self->record = sl_records_read_order(store, name);
}

static void log_list(const sl_line_order_t *order)
{
    size_t warnings = 0;
    for (size_t i = 0; i < order->list->remarks.count; i++)
        warnings += order->list->remarks.items[i].is_warning;
    sl_log(warnings > 0 ? LOG_WARNING : LOG_INFO, NULL, NULL,
           "cut list %s is active; pieces: %zu, warnings: %zu", order->name, order->list->rows.count,
           warnings);
}

/* An edit in the folder, or a new unit, shows nobody the rows' fates beforehand. */
static void log_lost_progress(const sl_revision_t *self, size_t count)
{
    const sl_known_rows_t *known = &self->known;
    size_t lost = 0;
    for (size_t i = 0; i < known->count; i++)
        lost += !known->identities[i].is_former && sl_progress_stored(&known->progress[i]) > 0;
    for (size_t i = 0; i < count; i++) {
        const size_t old = self->matches[i];
        lost -= old != SIZE_MAX && !known->identities[old].is_former &&
                sl_progress_stored(&known->progress[old]) > 0;
    }
    if (lost > 0)
        SL_LOG_WARNING("cut list %s: rows with progress that are gone, or start again with another size or "
                       "material: %zu",
                       self->change->name, lost);
}

void sl_revision_apply(sl_revision_t *self, sl_orders_t *orders)
{
    const sl_cutlist_change_t *change = self->change;
    sl_line_order_t *order = sl_orders_find(orders, change->name);
    const bool had_file = order->has_file && !*order->fault, is_stored = sl_revision_needs_storing(self);
    order->has_file = change->has_list || *change->fault;
    memcpy(order->fault, change->fault, sizeof order->fault);
    if (is_stored && self->list)
        log_lost_progress(self, self->list->rows.count);
    if (is_stored) {
        sl_orders_set_record(orders, order, &self->record);
        order->is_active = self->list && sl_orders_set_list(orders, order, &self->list, self->progress) == 0;
        if (self->list)
            snprintf(order->fault, sizeof order->fault, "cannot be read: out of memory");
    }
    if (*order->fault)
        SL_LOG_WARNING("cut list %s: %s%s", order->name, order->fault,
                       order->is_active ? "; the last good one stays active" : "");
    else if (order->is_active && (is_stored || !had_file))
        log_list(order);
    else if (is_stored)
        SL_LOG_INFO("cut list %s is withdrawn, since its file has gone", order->name);
}

void sl_revision_free(sl_revision_t *self)
{
    sl_cutlist_change_destroy(&self->change);
    sl_reading_record_reset(&self->old_reading);
    sl_reading_record_reset(&self->reading);
    sl_known_rows_reset(&self->known);
    sl_cutlist_destroy(&self->list);
    sl_writer_reset(&self->snapshot);
    free(self->identities);
    free(self->matches);
    free(self->progress);
}
