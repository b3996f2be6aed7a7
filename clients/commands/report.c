/* sawline report: sums up the boards of a span of time. */
#include "clients/commands/commands.h"
#include "clients/lib/request.h"
#include "clients/report/csv.h"
#include "clients/report/span.h"
#include "clients/report/text.h"
#include "clients/shared/connection.h"
#include "clients/shared/print.h"

typedef enum {
    BY_EACH = -1,
    BY_HOUR,
    BY_DAY,
    BY_SAW,
    BY_ORDER,
    BY_MATERIAL,
    BY_STATION,
    BY_MINUTE
} grouping_t;

enum { FORMAT_CSV = SL_FORMAT_TEXT + 1, MAX_TIME_TEXT = 64 };

/* Text shows a longer span by the day, unless it is told otherwise. */
enum { MOST_SHOWN_BY_HOUR_S = 49 * 60 * 60 };

typedef struct {
    const char *from, *to;
    grouping_t by;
    int format;
    const char *control;
    sl_client_t client;
} settings_t;

static const char *const groupings[] = {
    [BY_HOUR] = "hour",         [BY_DAY] = "day",         [BY_SAW] = "saw",       [BY_ORDER] = "order",
    [BY_MATERIAL] = "material", [BY_STATION] = "station", [BY_MINUTE] = "minute", NULL};
static const char *const formats[] = {[SL_FORMAT_AUTO] = "auto",
                                      [SL_FORMAT_JSON] = "json",
                                      [SL_FORMAT_TEXT] = "text",
                                      [FORMAT_CSV] = "csv",
                                      NULL};

static const sl_option_t options[] = {
    {{SL_FIELD("from", sl_read_text, settings_t, from), .max = MAX_TIME_TEXT},
     .argument = "TIME",
     .help = "the start; midnight if not given"},
    {{SL_FIELD("to", sl_read_text, settings_t, to), .max = MAX_TIME_TEXT},
     .argument = "TIME",
     .help = "the end, or the last day; now if not given"},
    {{SL_FIELD("by", sl_read_choice, settings_t, by), .choices = groupings},
     .argument = "WHAT",
     .help = "minute, hour, day, saw, order or material"},
    {{SL_FIELD("format", sl_read_choice, settings_t, format), .choices = formats},
     .argument = "F",
     .help = "csv, json, text, or auto: text at a terminal",
     .preset = "auto"},
    {.field = {0}},
};

static const sl_command_t command = {
    .name = "sawline report",
    .summary = "Sums up boards, pieces, yield and waste. A TIME is local, such as 06:00, yesterday,\n"
               "\"monday 14:00\", 2026-12-24, the month 2026-12, or 8h for eight hours ago.",
    .example = "sawline report --from 22:00 --to 06:00 --by order --format csv > night.csv",
    .groups = {{options, 0},
               {sl_control_options, offsetof(settings_t, control)},
               {sl_connection_options, offsetof(settings_t, client)}},
};

/* An open span ends by the daemon's clock, which may be ahead of this one. */
static int ask(const settings_t *settings, sl_link_t *link, const sl_report_span_t *span, grouping_t by,
               sl_bytes_t *reply)
{
    sl_writer_t request = sl_request_new("report");
    sl_write_member(&request, "by");
    sl_write_text(&request, groupings[by == BY_SAW ? BY_STATION : by]);
    sl_write_member(&request, "from_unix_ms");
    sl_write_int(&request, (int64_t)span->from * 1000);
    if (!span->is_open) {
        sl_write_member(&request, "to_unix_ms");
        sl_write_int(&request, (int64_t)span->to * 1000);
    }
    const int error = sl_request_make(link, &request, reply);
    return error ? sl_connection_complain(&settings->client, error) : 0;
}

static int print_text(sl_bytes_t bytes, bool with_total)
{
    sl_report_reply_t reply;
    const int error = sl_report_reply_open(&reply, bytes);
    if (error)
        return sl_print_flush(error);
    if (with_total)
        sl_report_print_total(&reply);
    sl_report_print_rows(&reply);
    sl_report_reply_close(&reply);
    return sl_print_flush(0);
}

static int print_csv(sl_bytes_t reply)
{
    sl_writer_t csv = {0};
    const int error = sl_report_write_csv(reply, &csv);
    if (!error)
        fwrite(csv.buffer.data, 1, csv.buffer.size, stdout);
    sl_writer_reset(&csv);
    return sl_print_flush(error);
}

static int report_each(const settings_t *settings, sl_link_t *link, const sl_report_span_t *span)
{
    const grouping_t tables[] = {span->to - span->from > MOST_SHOWN_BY_HOUR_S ? BY_DAY : BY_HOUR, BY_SAW,
                                 BY_ORDER, BY_MATERIAL};
    int error = 0;
    for (size_t i = 0; !error && i < sizeof tables / sizeof *tables; i++) {
        sl_bytes_t reply;
        error = ask(settings, link, span, tables[i], &reply);
        if (!error)
            error = print_text(reply, i == 0);
    }
    return error;
}

static int report(const settings_t *settings, sl_link_t *link, const sl_report_span_t *span)
{
    const bool is_text = settings->format != FORMAT_CSV && sl_format_is_text(settings->format);
    if (is_text && settings->by == BY_EACH)
        return report_each(settings, link, span);
    sl_bytes_t reply;
    const int error = ask(settings, link, span, settings->by == BY_EACH ? BY_HOUR : settings->by, &reply);
    if (error)
        return error;
    if (is_text)
        return print_text(reply, true);
    return settings->format == FORMAT_CSV ? print_csv(reply) : sl_print_reply(reply, SL_FORMAT_JSON);
}

int sl_report_main(int argc, char **argv, msgpack_zone *zone)
{
    settings_t settings = {.by = BY_EACH, .client.tries = 1};
    const int result = sl_connection_start(&command, argc, argv, &settings, &settings.client, zone);
    if (result != 0)
        return sl_exit_early(result);
    sl_report_span_t span;
    sl_refusal_t refusal = {0};
    if (sl_report_span_read(settings.from, settings.to, time(NULL), &span, &refusal) < 0) {
        sl_say("%s: --%s %s", command.name, refusal.field, refusal.message);
        return SL_EXIT_USAGE;
    }
    sl_link_t *link;
    if (sl_link_new(&settings.client, ZMQ_REQ, settings.control, &link) < 0)
        return sl_connection_complain(&settings.client, SL_EXIT_USAGE);
    const int error = report(&settings, link, &span);
    sl_link_destroy(&link);
    return error ? EXIT_FAILURE : EXIT_SUCCESS;
}
