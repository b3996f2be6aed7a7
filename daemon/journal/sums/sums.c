#include "daemon/journal/sums/sums.h"

#include <math.h>

#include "daemon/journal/wall_clock.h"

#define KEY "span, kind, start, name, thickness"

/* A report that began when a second was still promised may read it a little later. */
enum { GRACE_S = 60 * 60 };

/* A limit may be a sliver of a millisecond, and the sum of such shares must not overflow. */
#define MOST_OF_LIMIT 1000.0

static int64_t first_second_kept(void)
{
    return sl_unix_ms() / 1000 - SL_SECONDS_KEPT_S - GRACE_S;
}

/* SQLite can size a table only by reading all of it, so each change of the sums is measured as it is made. */
static void note_growth(sl_store_t *store, int64_t pages_before)
{
    const int64_t growth = sl_store_pages_used(store) - pages_before;
    if (growth != 0)
        sl_store_change(store, "UPDATE sums_size SET pages = pages + ?", SL_VALUES(SL_INT(growth)));
}

int64_t sl_sums_pages(sl_store_t *store)
{
    return sl_store_number(store, "SELECT pages FROM sums_size", NULL);
}

static void add_to_sum(sl_store_t *store, int64_t span, int64_t second, const sl_tally_line_t *line,
                       bool may_begin)
{
    const sl_sum_key_t *key = &line->key;
    const sl_value_t place[] = {SL_INT(span),       SL_INT(key->kind),      SL_INT(second - second % span),
                                SL_TEXT(key->name), SL_INT(key->thickness), {0}};
    sl_figures_t sum = line->figures;
    sqlite3_stmt *row =
        sl_store_query(store, "SELECT figures FROM sums WHERE (" KEY ") = (?, ?, ?, ?, ?)", place);
    while (sl_store_next(store, row)) {
        sl_bytes_t stored = sl_column_bytes(row, 0);
        const sl_figures_t before = sl_figures_unpack(&stored);
        sl_figures_add(&sum, &before);
        may_begin = true;
    }
    if (!may_begin)
        return;
    sl_writer_t packed = {0};
    sl_figures_pack(&sum, &packed);
    if (packed.failed)
        sl_store_fail(store, SQLITE_NOMEM, "out of memory");
    sl_store_change(store,
                    "INSERT INTO sums (" KEY ", spelling, figures) VALUES (?, ?, ?, ?, ?, ?, ?)"
                    " ON CONFLICT DO UPDATE SET figures = excluded.figures",
                    SL_VALUES(place[0], place[1], place[2], place[3], place[4], SL_TEXT(key->spelling),
                              SL_BLOB(sl_writer_bytes(&packed))));
    sl_writer_reset(&packed);
}

static void add_line(sl_store_t *store, int64_t second, const sl_tally_line_t *line)
{
    add_to_sum(store, SL_QUARTER_HOUR_S, second, line, true);
    add_to_sum(store, 1, second, line, second >= first_second_kept());
}

/* A change reaches the sums that counted the plan, as far as they are kept, whatever the clock says now. */
static void amend(sl_store_t *store, int64_t second, const sl_tally_line_t *change)
{
    add_to_sum(store, SL_QUARTER_HOUR_S, second, change, false);
    add_to_sum(store, 1, second, change, false);
}

void sl_sums_add_plan(sl_store_t *store, const sl_summed_plan_t *plan)
{
    const int64_t second = plan->planned_ms / 1000;
    sl_store_change(
        store, "REPLACE INTO tallies (station, seq, second, body) VALUES (?, ?, ?, ?)",
        SL_VALUES(SL_TEXT(plan->station), SL_INT(plan->seq), SL_INT(second), SL_BLOB(plan->tally)));
    const int64_t pages = sl_store_pages_used(store);
    sl_tally_line_t line;
    for (sl_bytes_t rest = plan->tally; sl_tally_next(&rest, &line);) {
        int64_t *figures = line.figures.of;
        if (figures[SL_BOARDS_PLANNED] > 0 && plan->time_limit_ms > 0) {
            figures[SL_PLANS_TIMED] = 1;
            figures[SL_TIME_USED] = figures[SL_MOST_TIME_USED] =
                llrint(SL_UNIT * fmin(plan->elapsed_ms / plan->time_limit_ms, MOST_OF_LIMIT));
        }
        add_line(store, second, &line);
    }
    note_growth(store, pages);
}

static sl_figures_t change_by_result(const sl_figures_t *planned, bool is_cut)
{
    sl_figures_t change = {0};
    change.of[is_cut ? SL_BOARDS_CUT : SL_BOARDS_REJECTED] = planned->of[SL_BOARDS_PLANNED];
    change.of[is_cut ? SL_PIECES_MADE : SL_PIECES_REJECTED] = planned->of[SL_PIECES_PLANNED];
    for (size_t i = 0; !is_cut && i < SL_AREAS; i++)
        change.areas[i] = -planned->areas[i];
    return change;
}

void sl_sums_add_result(sl_store_t *store, const char *station, int64_t seq, bool is_cut)
{
    const sl_value_t *plan = SL_VALUES(SL_TEXT(station), SL_INT(seq));
    sqlite3_stmt *row =
        sl_store_query(store, "SELECT second, body FROM tallies WHERE station = ? AND seq = ?", plan);
    while (sl_store_next(store, row)) {
        const int64_t pages = sl_store_pages_used(store);
        sl_tally_line_t line;
        for (sl_bytes_t rest = sl_column_bytes(row, 1); sl_tally_next(&rest, &line);) {
            line.figures = change_by_result(&line.figures, is_cut);
            amend(store, sqlite3_column_int64(row, 0), &line);
        }
        note_growth(store, pages);
    }
    sl_store_change(store, "DELETE FROM tallies WHERE station = ? AND seq = ?", plan);
}

void sl_sums_add_remake(sl_store_t *store, int64_t asked_ms, const char *cutlist, const sl_stock_t *stock,
                        int64_t count)
{
    const sl_sum_key_t keys[] = {sl_sum_key(SL_SUM_OF_STATION, NULL), sl_sum_key_of_stock(stock),
                                 sl_sum_key(SL_SUM_OF_ORDER, cutlist)};
    const int64_t pages = sl_store_pages_used(store);
    for (size_t i = 0; i < sizeof keys / sizeof *keys; i++)
        (count > 0 ? add_line : amend)(store, asked_ms / 1000,
                                       &(sl_tally_line_t){keys[i], {.of[SL_PIECES_REMADE] = count}});
    note_growth(store, pages);
}

void sl_sums_add_spoilt(sl_store_t *store, int64_t planned_ms, const char *station, const char *cutlist,
                        const sl_stock_t *stock, sl_area_t area)
{
    const sl_sum_key_t keys[] = {sl_sum_key(SL_SUM_OF_STATION, station), sl_sum_key_of_stock(stock),
                                 sl_sum_key(SL_SUM_OF_ORDER, cutlist)};
    const sl_figures_t change = {
        .areas = {[SL_AREA_PIECES] = -area, [SL_AREA_WASTE] = area},
        .of = {[SL_PIECES_MADE] = -1, [SL_PIECES_REJECTED] = 1, [SL_PIECES_SPOILT] = 1}};
    const int64_t pages = sl_store_pages_used(store);
    for (size_t i = 0; i < sizeof keys / sizeof *keys; i++)
        amend(store, planned_ms / 1000, &(sl_tally_line_t){keys[i], change});
    note_growth(store, pages);
}

/* The clock may be ahead for a while. So a second is old only if, besides, the line has since been at work in
 * as many quarters of an hour as are kept. */
static int64_t first_second_spared(sl_store_t *store)
{
    const int64_t by_work = sl_store_number(
        store,
        "SELECT DISTINCT start FROM sums WHERE span = ? AND kind = ? ORDER BY start DESC LIMIT 1 OFFSET ?",
        SL_VALUES(SL_INT(SL_QUARTER_HOUR_S), SL_INT(SL_SUM_OF_STATION),
                  SL_INT((SL_SECONDS_KEPT_S + GRACE_S) / SL_QUARTER_HOUR_S)));
    const int64_t by_clock = first_second_kept();
    return SL_MIN(by_work, by_clock);
}

/* Naming every kind lets SQLite go straight to the oldest of each. */
bool sl_sums_drop_old_seconds(sl_store_t *store)
{
    const int64_t pages = sl_store_pages_used(store);
    const bool has_dropped = sl_store_change(
        store,
        "DELETE FROM sums WHERE (" KEY ") IN"
        " (SELECT " KEY " FROM sums WHERE span = 1 AND kind IN (?, ?, ?) AND start < ? LIMIT 64)",
        SL_VALUES(SL_INT(SL_SUM_OF_STATION), SL_INT(SL_SUM_OF_MATERIAL), SL_INT(SL_SUM_OF_ORDER),
                  SL_INT(first_second_spared(store))));
    note_growth(store, pages);
    return has_dropped;
}

bool sl_sums_drop_old_tallies(sl_store_t *store, int64_t spared)
{
    return sl_store_change(
        store,
        "DELETE FROM tallies WHERE (station, seq) IN"
        " (SELECT station, tallies.seq FROM stations CROSS JOIN tallies ON station = name AND tallies.seq <"
        "    coalesce((SELECT min(seq) FROM plans WHERE plans.station = name), stations.seq + 1)"
        "    - ? / (SELECT count(*) FROM stations)"
        "  LIMIT 64)",
        SL_VALUES(SL_INT(spared)));
}
