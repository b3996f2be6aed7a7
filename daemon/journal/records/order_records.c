#include "daemon/journal/records/order_records.h"

#include "core/base/array.h"
#include "daemon/journal/sums/sums.h"
#include "daemon/journal/wall_clock.h"

#define IDENTITY "cutlist, piece, length, width, material, thickness"
#define IDENTITY_VALUES(cutlist, of)                                                                         \
    SL_TEXT(cutlist), SL_TEXT((of)->key), SL_INT((of)->size[SL_X]), SL_INT((of)->size[SL_Y]),                \
        SL_TEXT((of)->material), SL_INT((of)->thickness)
#define PROGRESS IDENTITY ", reserved, cut, remade"

void sl_progress_list_reset(sl_progress_list_t *self)
{
    free(self->items);
    msgpack_zone_free(self->zone);
    *self = (sl_progress_list_t){0};
}

static const char *keep_text(sl_progress_list_t *list, sqlite3_stmt *row, int column)
{
    const char *text = sl_column_text(row, column);
    if (!list->zone)
        list->zone = msgpack_zone_new(MSGPACK_ZONE_CHUNK_SIZE);
    return list->zone ? sl_zone_text(list->zone, text, strlen(text)) : NULL;
}

static void gather(sl_store_t *store, sqlite3_stmt *row, sl_progress_list_t *out)
{
    while (sl_store_next(store, row)) {
        const sl_progress_t progress = {
            .cutlist = keep_text(out, row, 0),
            .piece = {keep_text(out, row, 1),
                      {sqlite3_column_int64(row, 2), sqlite3_column_int64(row, 3)},
                      keep_text(out, row, 4),
                      sqlite3_column_int64(row, 5)},
            .reserved = sqlite3_column_int64(row, 6),
            .cut = sqlite3_column_int64(row, 7),
            .remade = sqlite3_column_int64(row, 8)};
        if (!progress.cutlist || !progress.piece.key || !progress.piece.material || !SL_APPEND(out, progress))
            sl_store_fail(store, SQLITE_NOMEM, "out of memory");
    }
}

void sl_records_read_progress(sl_store_t *store, const char *cutlist, sl_progress_list_t *out)
{
    gather(store,
           sl_store_query(store, "SELECT " PROGRESS " FROM progress WHERE cutlist = ?",
                          SL_VALUES(SL_TEXT(cutlist))),
           out);
}

/* The reservations go with it, so a later ack of an older plan changes nothing. */
void sl_records_forget_progress(sl_store_t *store, const char *cutlist)
{
    sl_store_change(store, "DELETE FROM progress WHERE cutlist = ?", SL_VALUES(SL_TEXT(cutlist)));
}

bool sl_records_lacks_stocks(sl_store_t *store, const char *cutlist)
{
    return sl_store_number(store, "SELECT 1 FROM progress WHERE cutlist = ? AND thickness = ? LIMIT 1",
                           SL_VALUES(SL_TEXT(cutlist), SL_INT(SL_STOCK_NOT_KEPT)));
}

void sl_records_adopt_progress(sl_store_t *store, const char *cutlist, const sl_identity_t *old,
                               const sl_identity_t *piece)
{
    sl_store_change(store,
                    "UPDATE OR IGNORE progress SET (" IDENTITY ") = (?, ?, ?, ?, ?, ?)"
                    " WHERE (" IDENTITY ") = (?, ?, ?, ?, ?, ?)",
                    SL_VALUES(IDENTITY_VALUES(cutlist, piece), IDENTITY_VALUES(cutlist, old)));
}

void sl_records_reserve(sl_store_t *store, const sl_plan_record_t *plan, const sl_reservation_t *share)
{
    const int64_t progress =
        sl_store_number(store,
                        "INSERT INTO progress (" IDENTITY ", reserved) VALUES (?, ?, ?, ?, ?, ?, ?)"
                        " ON CONFLICT DO UPDATE SET reserved = reserved + excluded.reserved RETURNING number",
                        SL_VALUES(IDENTITY_VALUES(share->cutlist, share->piece), SL_INT(share->amount)));
    sl_store_change(
        store, "INSERT INTO reservations (station, seq, progress, count, is_limited) VALUES (?, ?, ?, ?, ?)",
        SL_VALUES(SL_TEXT(plan->station), SL_INT(plan->seq), SL_INT(progress), SL_INT(share->amount),
                  SL_INT(share->is_limited)));
    sl_store_change(store, "INSERT INTO plan_rows (job, progress, id) VALUES (?, ?, ?)",
                    SL_VALUES(SL_INT(plan->job), SL_INT(progress), SL_TEXT(share->id)));
}

void sl_records_end_reservation(sl_store_t *store, const char *station, int64_t seq, bool is_cut,
                                sl_progress_list_t *changed)
{
    gather(
        store,
        sl_store_query(store,
                       "UPDATE progress SET reserved = reserved - count, cut = cut + count * ?"
                       " FROM reservations WHERE station = ? AND seq = ? AND reservations.progress = number"
                       " RETURNING " PROGRESS,
                       SL_VALUES(SL_INT(is_cut), SL_TEXT(station), SL_INT(seq))),
        changed);
    sl_store_change(store, "DELETE FROM reservations WHERE station = ? AND seq = ?",
                    SL_VALUES(SL_TEXT(station), SL_INT(seq)));
}

/* Among the plan's rows of the piece's size, its id decides. A negative side is the one that varies. */
bool sl_records_return_piece(sl_store_t *store, int64_t job, const sl_mark_t *piece,
                             sl_progress_list_t *changed)
{
    const size_t before = changed->count;
    gather(store,
           sl_store_query(
               store,
               "UPDATE progress SET cut = cut - iif(length < 0, ?3, iif(width < 0, ?4, 1)) WHERE number ="
               " (SELECT number FROM plan_rows JOIN progress ON number = plan_rows.progress"
               "  WHERE job = ?1 AND cutlist = coalesce(?2, cutlist)"
               "  AND (length < 0 OR length = ?3) AND (width < 0 OR width = ?4) ORDER BY id = ?5 DESC)"
               " RETURNING " PROGRESS,
               SL_VALUES(SL_INT(job), SL_TEXT(piece->cutlist), SL_INT(sl_mark_side(piece, SL_X)),
                         SL_INT(sl_mark_side(piece, SL_Y)), SL_TEXT(piece->name))),
           changed);
    return changed->count > before;
}

static sl_remake_outcome_t judge_remake(sl_store_t *store, const sl_remake_t *remake)
{
    sqlite3_stmt *row =
        sl_store_query(store, "SELECT (cutlist, piece, count) = (?, ?, ?) FROM remakes WHERE request_id = ?",
                       SL_VALUES(SL_TEXT(remake->cutlist), SL_TEXT(remake->id), SL_INT(remake->count),
                                 SL_TEXT(remake->request_id)));
    sl_remake_outcome_t outcome = SL_REMAKE_IS_NEW;
    while (sl_store_next(store, row))
        outcome = sqlite3_column_int(row, 0) ? SL_REMAKE_IS_RETRY : SL_REMAKE_CLASHES;
    return outcome;
}

sl_remake_outcome_t sl_records_remake(sl_store_t *store, const sl_remake_t *remake,
                                      sl_progress_list_t *changed)
{
    const sl_remake_outcome_t outcome = judge_remake(store, remake);
    if (outcome != SL_REMAKE_IS_NEW)
        return outcome;
    sl_store_change(store,
                    "INSERT INTO remakes (cutlist, piece, material, thickness, count, asked_ms, request_id)"
                    " VALUES (?, ?, ?, max(?, 0), ?, ?, ?)",
                    SL_VALUES(SL_TEXT(remake->cutlist), SL_TEXT(remake->id), SL_TEXT(remake->material),
                              SL_INT(remake->piece->thickness), SL_INT(remake->count), SL_INT(sl_unix_ms()),
                              SL_TEXT(remake->request_id)));
    sl_sums_add_remake(
        store, sl_unix_ms(), remake->cutlist,
        &(sl_stock_t){remake->material, remake->piece->material, SL_MAX(remake->piece->thickness, 0)},
        remake->count);
    gather(store,
           sl_store_query(store,
                          "INSERT INTO progress (" IDENTITY ", remade) VALUES (?, ?, ?, ?, ?, ?, ?)"
                          " ON CONFLICT DO UPDATE SET remade = remade + excluded.remade RETURNING " PROGRESS,
                          SL_VALUES(IDENTITY_VALUES(remake->cutlist, remake->piece), SL_INT(remake->amount))),
           changed);
    return outcome;
}
