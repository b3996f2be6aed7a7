#include "daemon/journal/records/station_records.h"

#include "core/base/array.h"
#include "daemon/journal/sums/sums.h"
#include "daemon/journal/wall_clock.h"

void sl_records_read_stations(sl_store_t *store, sl_station_records_t *out)
{
    sqlite3_stmt *row = sl_store_query(store,
                                       "SELECT name, name IN paused"
                                       " FROM (SELECT name FROM stations UNION SELECT station FROM paused)",
                                       NULL);
    while (sl_store_next(store, row)) {
        sl_station_record_t station = {.paused = sqlite3_column_int(row, 1)};
        snprintf(station.name, sizeof station.name, "%s", sl_column_text(row, 0));
        station.counts = sl_records_station_counts(store, sl_column_text(row, 0));
        if (!SL_APPEND(out, station))
            sl_store_fail(store, SQLITE_NOMEM, "out of memory");
    }
}

sl_station_counts_t sl_records_station_counts(sl_store_t *store, const char *station)
{
    sl_station_counts_t counts = {0};
    sqlite3_stmt *row = sl_store_query(
        store,
        "SELECT seq, last_acknowledged,"
        " (SELECT min(plans.seq) FROM plans WHERE station = name AND plans.seq > last_acknowledged),"
        " unacknowledged, skipped, dropped_unacknowledged, rejected, rejected_in_a_row"
        " FROM stations WHERE name = ?",
        SL_VALUES(SL_TEXT(station)));
    while (sl_store_next(store, row))
        counts = (sl_station_counts_t){sqlite3_column_int64(row, 0), sqlite3_column_int64(row, 1),
                                       sqlite3_column_int64(row, 2), sqlite3_column_int64(row, 3),
                                       sqlite3_column_int64(row, 4), sqlite3_column_int64(row, 5),
                                       sqlite3_column_int64(row, 6), sqlite3_column_int64(row, 7)};
    return counts;
}

int64_t sl_records_last_seq(sl_store_t *store, const char *station)
{
    return sl_store_number(store, "SELECT seq FROM stations WHERE name = ?", SL_VALUES(SL_TEXT(station)));
}

void sl_records_set_paused(sl_store_t *store, const char *station, bool paused)
{
    sl_store_change(store, paused ? "REPLACE INTO paused VALUES (?)" : "DELETE FROM paused WHERE station = ?",
                    SL_VALUES(SL_TEXT(station)));
    if (!paused)
        sl_records_count_in_a_row(store, station, SL_RESULT_CUT);
}

sl_ack_outcome_t sl_records_acknowledge(sl_store_t *store, const char *station, int64_t seq,
                                        sl_result_t result)
{
    const char *name = sl_result_names[result];
    sl_sums_add_result(store, station, seq, result == SL_RESULT_CUT);
    if (sl_store_change(store,
                        "UPDATE plans SET result = ?, acknowledged_ms = ?"
                        " WHERE station = ? AND seq = ? AND result IS NULL",
                        SL_VALUES(SL_TEXT(name), SL_INT(sl_unix_ms()), SL_TEXT(station), SL_INT(seq))))
        return SL_ACK_IS_NEW;
    if (sl_store_number(store, "SELECT result != ? FROM plans WHERE station = ? AND seq = ?",
                        SL_VALUES(SL_TEXT(name), SL_TEXT(station), SL_INT(seq))))
        return SL_ACK_CONTRADICTS;
    return seq > sl_records_last_seq(store, station) ? SL_ACK_IS_AHEAD : SL_ACK_IS_MOOT;
}

void sl_records_count_in_a_row(sl_store_t *store, const char *station, sl_result_t result)
{
    sl_store_change(store,
                    "UPDATE stations SET rejected_in_a_row = (rejected_in_a_row + 1) * ? WHERE name = ?",
                    SL_VALUES(SL_INT(result == SL_RESULT_REJECTED), SL_TEXT(station)));
}

sl_plan_name_t sl_records_name_plan(sl_store_t *store, const char *station, int64_t seq)
{
    sl_plan_name_t plan = {.seq = seq};
    sqlite3_stmt *row = sl_store_query(
        store, "SELECT id FROM plans JOIN jobs ON number = job WHERE plans.station = ? AND seq = ?",
        SL_VALUES(SL_TEXT(station), SL_INT(seq)));
    while (sl_store_next(store, row))
        snprintf(plan.id, sizeof plan.id, "%s", sl_column_text(row, 0));
    return plan;
}

size_t sl_records_find_open_plans(sl_store_t *store, const char *station, int64_t first, int64_t last,
                                  int64_t last_dropped, sl_plan_name_t *out, size_t most)
{
    sqlite3_stmt *row = sl_store_query(
        store,
        "SELECT seq FROM plans WHERE station = ?1 AND result IS NULL AND seq BETWEEN ?2 AND ?3"
        " UNION SELECT seq FROM reservations WHERE station = ?1 AND seq BETWEEN ?2 AND ?4"
        "   AND NOT EXISTS (SELECT 1 FROM plans WHERE plans.station = ?1 AND plans.seq = reservations.seq)"
        " ORDER BY seq LIMIT ?5",
        SL_VALUES(SL_TEXT(station), SL_INT(first), SL_INT(last), SL_INT(last_dropped),
                  SL_INT((int64_t)most)));
    size_t count = 0;
    while (sl_store_next(store, row))
        out[count++] = sl_records_name_plan(store, station, sqlite3_column_int64(row, 0));
    return count;
}
