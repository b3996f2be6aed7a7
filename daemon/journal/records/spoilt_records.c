#include "daemon/journal/records/spoilt_records.h"

#include "daemon/journal/sums/sums.h"
#include "proto/codec/message.h"

void sl_stored_plan_open(sl_stored_plan_t *self, sl_store_t *store, const char *station, int64_t seq)
{
    sqlite3_stmt *row = sl_store_query(store,
                                       "SELECT job, planned_ms, cutlist FROM plans JOIN jobs ON number = job "
                                       "WHERE plans.station = ? AND seq = ?",
                                       SL_VALUES(SL_TEXT(station), SL_INT(seq)));
    while (sl_store_next(store, row)) {
        const char *cutlist = sl_column_text(row, 2);
        sl_records_read_plan(store, sqlite3_column_int64(row, 0), &self->body);
        if (self->body.failed ||
            sl_message_open(sl_writer_bytes(&self->body), &self->refusal, &self->root) < 0 ||
            sl_plan_decode(&self->root, &self->plan) < 0) {
            sl_store_fail(store, SQLITE_NOMEM, "a plan is damaged, or memory is short");
        } else {
            self->job = sqlite3_column_int64(row, 0);
            self->planned_ms = sqlite3_column_int64(row, 1);
            self->cutlist = *cutlist ? sl_zone_text(self->root.zone, cutlist, strlen(cutlist)) : NULL;
        }
    }
}

void sl_stored_plan_close(sl_stored_plan_t *self)
{
    sl_message_close(&self->root);
    sl_writer_reset(&self->body);
}

static bool spoil_anew(sl_store_t *store, const sl_stored_plan_t *stored, int64_t placement,
                       sl_progress_list_t *changed)
{
    const sl_decoded_plan_t *plan = &stored->plan;
    const sl_mark_t *piece = &plan->pieces.items[placement];
    sl_stock_t stock = {.thickness = plan->thickness};
    if (plan->material && sl_stock_set_material(&stock, plan->material, stored->root.zone) < 0)
        sl_store_fail(store, SQLITE_NOMEM, "out of memory");
    sl_sums_add_spoilt(store, stored->planned_ms, plan->station,
                       piece->cutlist ? piece->cutlist : stored->cutlist, &stock,
                       sl_exact_area(&piece->rect));
    const bool is_made_again = sl_records_return_piece(store, stored->job, piece, changed);
    sl_store_change(store, "INSERT INTO spoilt (job, placement, is_made_again) VALUES (?, ?, ?)",
                    SL_VALUES(SL_INT(stored->job), SL_INT(placement), SL_INT(is_made_again)));
    return is_made_again;
}

void sl_records_spoil(sl_store_t *store, const sl_stored_plan_t *stored, int64_t placement,
                      sl_spoilt_counts_t *counts, sl_progress_list_t *changed)
{
    const int64_t known =
        sl_store_number(store, "SELECT 1 + is_made_again FROM spoilt WHERE job = ? AND placement = ?",
                        SL_VALUES(SL_INT(stored->job), SL_INT(placement)));
    counts->are_new += !known;
    counts->made_again += known ? known - 1 : spoil_anew(store, stored, placement, changed);
}

void sl_records_write_spoilt(sl_store_t *store, int64_t job, sl_writer_t *out)
{
    const sl_value_t *values = SL_VALUES(SL_INT(job));
    const int64_t count = sl_store_number(store, "SELECT count(*) FROM spoilt WHERE job = ?", values);
    if (count == 0)
        return;
    sl_write_member(out, "spoilt");
    sl_write_array(out, (size_t)count);
    sqlite3_stmt *row =
        sl_store_query(store, "SELECT placement FROM spoilt WHERE job = ? ORDER BY placement", values);
    while (sl_store_next(store, row))
        sl_write_int(out, sqlite3_column_int64(row, 0));
}
