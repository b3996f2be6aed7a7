#include "daemon/journal/records/order_records.h"

#include "core/base/array.h"
#include "daemon/journal/sums/sums.h"
#include "daemon/journal/wall_clock.h"

#define PROGRESS "number, reserved, cut, remade"

/* A standing list that is replaced every day gathers former rows without end. */
enum { MOST_KNOWN_ROWS = SL_MAX_PIECE_TYPES + 10000 };

static sl_progress_t progress_in(sqlite3_stmt *row)
{
    return (sl_progress_t){sqlite3_column_int64(row, 0), sqlite3_column_int64(row, 1),
                           sqlite3_column_int64(row, 2), .remade = sqlite3_column_int64(row, 3)};
}

static const char *keep_text(sl_store_t *store, msgpack_zone *zone, sqlite3_stmt *row, int column)
{
    const char *text = sl_column_text(row, column), *copy = sl_zone_text(zone, text, strlen(text));
    if (!copy)
        sl_store_fail(store, SQLITE_NOMEM, "out of memory");
    return copy ? copy : "";
}

void sl_records_read_rows(sl_store_t *store, const char *cutlist, sl_known_rows_t *out)
{
    const sl_value_t *values = SL_VALUES(SL_TEXT(cutlist), SL_INT(MOST_KNOWN_ROWS));
    const size_t room = 1 + (size_t)sl_store_number(
                                store, "SELECT min(count(*), ?2) FROM progress WHERE cutlist = ?1", values);
    sl_known_rows_reset(out);
    if (!(out->zone = msgpack_zone_new(MSGPACK_ZONE_CHUNK_SIZE)) ||
        !(out->identities = msgpack_zone_malloc(out->zone, room * sizeof *out->identities)) ||
        !(out->progress = msgpack_zone_malloc(out->zone, room * sizeof *out->progress))) {
        sl_store_fail(store, SQLITE_NOMEM, "out of memory");
        return;
    }
    sqlite3_stmt *row =
        sl_store_query(store,
                       "SELECT " PROGRESS ", piece, length, width, material, thickness, cells, doubts,"
                       " place IS NULL FROM progress WHERE cutlist = ?"
                       " ORDER BY place NULLS LAST, number DESC LIMIT ?",
                       values);
    for (; sl_store_next(store, row); out->count++) {
        const sl_bytes_t cells = sl_column_bytes(row, 9);
        sl_identity_t *identity = &out->identities[out->count];
        *identity = (sl_identity_t){keep_text(store, out->zone, row, 4),
                                    {sqlite3_column_int64(row, 5), sqlite3_column_int64(row, 6)},
                                    keep_text(store, out->zone, row, 7),
                                    sqlite3_column_int64(row, 8),
                                    .cell_count = SL_MIN(cells.size / sizeof(sl_cell_t), SL_MAX_ROW_CELLS),
                                    .doubts = (unsigned)sqlite3_column_int(row, 10),
                                    .is_former = sqlite3_column_int(row, 11)};
        if (cells.size > 0)
            memcpy(identity->cells, cells.data, identity->cell_count * sizeof(sl_cell_t));
        out->progress[out->count] = progress_in(row);
    }
}

void sl_known_rows_reset(sl_known_rows_t *self)
{
    msgpack_zone_free(self->zone);
    *self = (sl_known_rows_t){0};
}

/* A row that has not begun outlasts one edit, since a plan for it may be on its way. */
void sl_records_vacate_places(sl_store_t *store, const char *cutlist)
{
    sl_store_change(
        store, "DELETE FROM progress WHERE cutlist = ? AND place IS NULL AND reserved + cut + remade = 0",
        SL_VALUES(SL_TEXT(cutlist)));
    sl_store_change(store, "UPDATE progress SET place = NULL WHERE cutlist = ? AND place IS NOT NULL",
                    SL_VALUES(SL_TEXT(cutlist)));
}

#define PLACED "place, piece, length, width, material, thickness, cells, doubts"

sl_progress_t sl_records_place_row(sl_store_t *store, const char *cutlist, size_t place, int64_t row,
                                   const sl_identity_t *identity)
{
    const sl_bytes_t cells = {(const char *)identity->cells, identity->cell_count * sizeof(sl_cell_t)};
    sqlite3_stmt *placed = sl_store_query(
        store,
        "INSERT INTO progress (number, cutlist, " PLACED
        ") VALUES (nullif(?1, 0), ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9, ?10)"
        " ON CONFLICT DO UPDATE SET (" PLACED ") = (?3, ?4, ?5, ?6, ?7, ?8, ?9, ?10) RETURNING " PROGRESS,
        SL_VALUES(SL_INT(row), SL_TEXT(cutlist), SL_INT((int64_t)place), SL_TEXT(identity->id),
                  SL_INT(identity->size[SL_X]), SL_INT(identity->size[SL_Y]), SL_TEXT(identity->material),
                  SL_INT(identity->thickness), SL_BLOB(cells), SL_INT(identity->doubts)));
    sl_progress_t progress = {0};
    while (sl_store_next(store, placed))
        progress = progress_in(placed);
    return progress;
}

#define OF_THE_ORDER " WHERE progress IN (SELECT number FROM progress WHERE cutlist = ?)"

void sl_records_restart_order(sl_store_t *store, const char *cutlist)
{
    const sl_value_t *name = SL_VALUES(SL_TEXT(cutlist));
    sl_store_change(store, "DELETE FROM reservations" OF_THE_ORDER, name);
    sl_store_change(store, "DELETE FROM plan_rows" OF_THE_ORDER, name);
    sl_store_change(store, "UPDATE progress SET reserved = 0, cut = 0, remade = 0 WHERE cutlist = ?", name);
}

/* The row is gone if its order has begun afresh meanwhile. */
void sl_records_reserve(sl_store_t *store, const sl_plan_record_t *plan, const sl_share_t *share)
{
    if (!sl_store_change(store, "UPDATE progress SET reserved = reserved + ? WHERE number = ?",
                         SL_VALUES(SL_INT(share->amount), SL_INT(share->row))))
        return;
    sl_store_change(
        store, "INSERT INTO reservations (station, seq, progress, count, is_limited) VALUES (?, ?, ?, ?, ?)",
        SL_VALUES(SL_TEXT(plan->station), SL_INT(plan->seq), SL_INT(share->row), SL_INT(share->amount),
                  SL_INT(share->is_limited)));
    sl_store_change(store, "INSERT INTO plan_rows (job, progress, id) VALUES (?, ?, ?)",
                    SL_VALUES(SL_INT(plan->job), SL_INT(share->row), SL_TEXT(share->piece.id)));
}

#define RETURNING_CHANGES " RETURNING " PROGRESS ", cutlist"

static void gather(sl_store_t *store, sqlite3_stmt *row, sl_progress_list_t *out)
{
    while (sl_store_next(store, row)) {
        sl_progress_change_t change = {.progress = progress_in(row)};
        snprintf(change.cutlist, sizeof change.cutlist, "%s", sl_column_text(row, 4));
        if (!SL_APPEND(out, change))
            sl_store_fail(store, SQLITE_NOMEM, "out of memory");
    }
}

void sl_records_end_reservation(sl_store_t *store, const char *station, int64_t seq, bool is_cut,
                                sl_progress_list_t *changed)
{
    gather(store,
           sl_store_query(store,
                          "UPDATE progress SET reserved = reserved - count, cut = cut + count * ?"
                          " FROM reservations WHERE station = ? AND seq = ? AND reservations.progress = "
                          "number" RETURNING_CHANGES,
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
               "  AND (length < 0 OR length = ?3) AND (width < 0 OR width = ?4) ORDER BY id = ?5 "
               "DESC)" RETURNING_CHANGES,
               SL_VALUES(SL_INT(job), SL_TEXT(piece->cutlist), SL_INT(sl_mark_side(piece, SL_X)),
                         SL_INT(sl_mark_side(piece, SL_Y)), SL_TEXT(piece->name))),
           changed);
    return changed->count > before &&
           sl_store_number(store,
                           "SELECT in_force FROM progress JOIN cutlists ON name = cutlist"
                           " WHERE number = ? AND place IS NOT NULL",
                           SL_VALUES(SL_INT(changed->items[before].progress.row)));
}

sl_remake_outcome_t sl_records_judge_remake(sl_store_t *store, const sl_remake_t *remake)
{
    sqlite3_stmt *row =
        sl_store_query(store, "SELECT (cutlist, piece, count) = (?, ?, ?) FROM remakes WHERE request_id = ?",
                       SL_VALUES(SL_TEXT(remake->cutlist), SL_TEXT(remake->listed->piece.id),
                                 SL_INT(remake->count), SL_TEXT(remake->request_id)));
    sl_remake_outcome_t outcome = SL_REMAKE_IS_NEW;
    while (sl_store_next(store, row))
        outcome = sqlite3_column_int(row, 0) ? SL_REMAKE_IS_RETRY : SL_REMAKE_CLASHES;
    return outcome;
}

/* From the latest remakes, and from the sums that counted them. */
static void take_back(sl_store_t *store, const sl_remake_t *remake)
{
    for (int64_t left = -remake->count, taken = 1; left > 0 && taken > 0; left -= taken) {
        sqlite3_stmt *row =
            sl_store_query(store,
                           "SELECT number, min(count - taken_back, ?), asked_ms FROM remakes"
                           " WHERE coalesce(progress = ?, (cutlist, piece) = (?, ?)) AND count > taken_back"
                           " ORDER BY number DESC LIMIT 1",
                           SL_VALUES(SL_INT(left), SL_INT(remake->row), SL_TEXT(remake->cutlist),
                                     SL_TEXT(remake->listed->piece.id)));
        int64_t number = 0;
        for (taken = 0; sl_store_next(store, row);) {
            number = sqlite3_column_int64(row, 0);
            taken = sqlite3_column_int64(row, 1);
            sl_sums_add_remake(store, sqlite3_column_int64(row, 2), remake->cutlist, &remake->listed->stock,
                               -taken);
        }
        sl_store_change(store, "UPDATE remakes SET taken_back = taken_back + ? WHERE number = ?",
                        SL_VALUES(SL_INT(taken), SL_INT(number)));
    }
}

int64_t sl_records_unplanned_remakes(sl_store_t *store, const sl_remake_t *remake)
{
    return sl_store_number(
        store, "SELECT max(min(remade, ? + remade - reserved - cut), 0) / ? FROM progress WHERE number = ?",
        SL_VALUES(SL_INT(remake->listed->ordered), SL_INT(sl_amount_of_largest(&remake->listed->piece)),
                  SL_INT(remake->row)));
}

void sl_records_remake(sl_store_t *store, const sl_remake_t *remake, sl_progress_list_t *changed)
{
    const sl_order_row_t *listed = remake->listed;
    const int64_t now = sl_unix_ms();
    sl_store_change(
        store,
        "INSERT INTO remakes (cutlist, piece, material, thickness, count, asked_ms, request_id, progress)"
        " VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
        SL_VALUES(SL_TEXT(remake->cutlist), SL_TEXT(listed->piece.id), SL_TEXT(listed->stock.material),
                  SL_INT(listed->stock.thickness), SL_INT(remake->count), SL_INT(now),
                  SL_TEXT(remake->request_id), SL_INT(remake->row)));
    if (remake->count > 0)
        sl_sums_add_remake(store, now, remake->cutlist, &listed->stock, remake->count);
    else
        take_back(store, remake);
    gather(store,
           sl_store_query(
               store, "UPDATE progress SET remade = remade + ? WHERE number = ?" RETURNING_CHANGES,
               SL_VALUES(SL_INT(remake->count * sl_amount_of_largest(&listed->piece)), SL_INT(remake->row))),
           changed);
}
