#include "daemon/journal/sums/reply.h"

#include <ctype.h>
#include <time.h>
#include <unistd.h>

#include "proto/job/answer.h"

/* A spreadsheet keeps 15 digits, and a double a few more. */
#define MOST_AREA_UNITS INT64_C(999999999999990)

const char *const sl_grouping_names[] = {
    [SL_BY_SECOND] = "second",   [SL_BY_MINUTE] = "minute",     [SL_BY_HOUR] = "hour",   [SL_BY_DAY] = "day",
    [SL_BY_STATION] = "station", [SL_BY_MATERIAL] = "material", [SL_BY_ORDER] = "order", NULL};

static sl_area_t board_area(const sl_figures_t *figures)
{
    sl_area_t area = 0;
    for (size_t i = 0; i < SL_AREAS; i++)
        area += figures->areas[i];
    return area;
}

static sl_area_t choose_area_unit(const sl_query_t *query, const sl_figures_t *total)
{
    sl_area_t unit = SL_SQUARE_UNIT;
    for (size_t row = 0; row < query->rows.count; row++)
        for (size_t i = 0; i < SL_AREAS; i++)
            while (query->rows.items[row]->figures.areas[i] % unit != 0)
                unit /= 10;
    while (board_area(total) / unit > MOST_AREA_UNITS)
        unit *= 10;
    return unit;
}

/* Turns areas into units. It is the running total that is rounded, so that the rows add up to the total. */
static sl_figures_t in_units(const sl_figures_t *figures, const sl_figures_t *before, sl_area_t unit)
{
    sl_figures_t result = *figures;
    for (size_t i = 0; i < SL_AREAS; i++) {
        const sl_area_t start = before->areas[i] + unit / 2;
        result.areas[i] = (start + figures->areas[i]) / unit - start / unit;
    }
    return result;
}

/* Leaves the map open. */
static void put_outcomes(sl_writer_t *out, const char *key, int64_t planned, const char *done_key,
                         int64_t done, int64_t rejected)
{
    sl_write_key(out, key);
    sl_write_map_begin(out);
    sl_put_int(out, "planned", planned);
    sl_put_int(out, done_key, done);
    sl_put_int(out, "rejected", rejected);
    sl_put_int(out, "unacknowledged", planned - done - rejected);
}

static void put_figures(sl_writer_t *out, const sl_figures_t *figures, bool shows_shared)
{
    const int64_t *of = figures->of;
    put_outcomes(out, "boards", of[SL_BOARDS_PLANNED], "cut", of[SL_BOARDS_CUT], of[SL_BOARDS_REJECTED]);
    if (shows_shared)
        sl_put_int(out, "shared", of[SL_BOARDS_SHARED]);
    sl_write_map_end(out);
    put_outcomes(out, "pieces", of[SL_PIECES_PLANNED], "made", of[SL_PIECES_MADE], of[SL_PIECES_REJECTED]);
    sl_put_int(out, "spoilt", of[SL_PIECES_SPOILT]);
    sl_put_int(out, "remade", of[SL_PIECES_REMADE]);
    sl_write_map_end(out);

    sl_put_ratio(out, "yield", (double)figures->areas[SL_AREA_PIECES], (double)board_area(figures));
    sl_write_key(out, "area");
    sl_write_map_begin(out);
    sl_put_int(out, "boards", (int64_t)board_area(figures));
    for (size_t i = 0; i < SL_AREAS; i++)
        sl_put_int(out, sl_area_names[i], (int64_t)figures->areas[i]);
    sl_write_map_end(out);

    sl_write_key(out, "plans");
    sl_write_map_begin(out);
    sl_put_int(out, sl_status_name(SL_OPTIMAL), of[SL_PLANS_OPTIMAL]);
    sl_put_int(out, sl_status_name(SL_FEASIBLE), of[SL_PLANS_FEASIBLE]);
    sl_put_int(out, sl_status_name(SL_FALLBACK), of[SL_PLANS_FALLBACK]);
    sl_put_int(out, "timed", of[SL_PLANS_TIMED]);
    sl_put_ratio(out, "mean_of_limit", (double)of[SL_TIME_USED], (double)of[SL_PLANS_TIMED] * SL_UNIT);
    sl_put_ratio(out, "worst_of_limit", (double)of[SL_MOST_TIME_USED], of[SL_PLANS_TIMED] > 0 ? SL_UNIT : 0);
    sl_write_map_end(out);
}

/* As much of "2026-12-24 06:00:00 +0100" as fits into that many characters. */
static void write_local_time(sl_writer_t *out, int64_t second, size_t characters)
{
    char text[64] = "";
    struct tm local = {0};
    localtime_r(&(time_t){second}, &local);
    const size_t size = strftime(text, sizeof text, "%Y-%m-%d %H:%M:%S %z", &local);
    text[SL_MIN(size, characters)] = '\0';
    sl_write_text(out, text);
}

/* Such as Europe/Berlin, or else the abbreviation of today's time. */
static void write_time_zone(sl_writer_t *out)
{
    char link[256] = "", abbreviation[32] = "";
    const char *setting = getenv("TZ");
    if (!setting && readlink("/etc/localtime", link, sizeof link - 1) > 0)
        setting = link;
    const char *folder = setting ? strstr(setting, "zoneinfo/") : NULL;
    struct tm local = {0};
    localtime_r(&(time_t){time(NULL)}, &local);
    strftime(abbreviation, sizeof abbreviation, "%Z", &local);
    const bool is_name =
        setting && isalpha((unsigned char)*setting) && strchr(setting, '/') && !strchr(setting, ',');
    sl_write_text(out, folder ? folder + strlen("zoneinfo/") : is_name ? setting : abbreviation);
}

static void put_name(sl_writer_t *out, const sl_query_t *query, const sl_query_row_t *row)
{
    static const char *const examples[] = {[SL_BY_SECOND] = "2026-12-24 06:00:00",
                                           [SL_BY_MINUTE] = "2026-12-24 06:00",
                                           [SL_BY_HOUR] = "2026-12-24 06:00",
                                           [SL_BY_DAY] = "2026-12-24"};
    sl_write_key(out, "name");
    if (sl_is_by_time(query->by)) {
        write_local_time(out, row->period.start, strlen(examples[query->by]));
        sl_put_int(out, "from_unix_ms", 1000 * SL_MAX(row->period.start, query->span.start));
        sl_put_int(out, "to_unix_ms", 1000 * SL_MIN(row->period.end, query->span.end));
    } else {
        sl_write_text(out, *row->spelling ? row->spelling : *row->name ? row->name : NULL);
    }
    if (query->by == SL_BY_MATERIAL && row->thickness > 0)
        sl_put_length(out, "thickness", row->thickness);
    else if (query->by == SL_BY_MATERIAL)
        sl_put_text(out, "thickness", NULL);
}

static void write_end_of_span(sl_writer_t *out, const char *key, const char *key_of_ms, int64_t second)
{
    sl_write_member(out, key);
    write_local_time(out, second, SIZE_MAX);
    sl_write_member(out, key_of_ms);
    sl_write_int(out, 1000 * second);
}

void sl_query_write_reply(const sl_query_t *query, sl_writer_t *out)
{
    sl_figures_t total = {0}, before = {0};
    for (size_t i = 0; i < query->rows.count; i++)
        sl_figures_add(&total, &query->rows.items[i]->figures);
    const sl_area_t unit = choose_area_unit(query, &total);
    total = in_units(&total, &before, unit);

    sl_write_member(out, "by");
    sl_write_text(out, sl_grouping_names[query->by]);
    write_end_of_span(out, "from", "from_unix_ms", query->span.start);
    write_end_of_span(out, "to", "to_unix_ms", query->span.end);
    sl_write_member(out, "time_zone");
    write_time_zone(out);
    sl_write_member(out, "area_unit");
    sl_write_number(out, (double)unit / SL_SQUARE_UNIT);
    sl_write_member(out, "total");
    sl_write_map_begin(out);
    put_figures(out, &total, false);
    sl_write_map_end(out);

    sl_write_member(out, "rows");
    sl_write_array(out, query->rows.count);
    for (size_t i = 0; i < query->rows.count; i++) {
        const sl_query_row_t *row = query->rows.items[i];
        const sl_figures_t figures = in_units(&row->figures, &before, unit);
        sl_figures_add(&before, &row->figures);
        sl_write_map_begin(out);
        put_name(out, query, row);
        put_figures(out, &figures, query->by == SL_BY_ORDER);
        sl_write_map_end(out);
    }
}
