/* sawline station: stands in for a saw. */
#include "clients/lib/station.h"
#include "clients/commands.h"
#include "clients/connection.h"
#include "clients/print.h"

typedef struct {
    sl_station_settings_t station;
    bool ack;
    int64_t count;
    sl_client_t client;
    sl_format_t format;
} settings_t;

static const sl_option_t options[] = {
    {{SL_FIELD("publish", sl_read_text, settings_t, station.publish), SL_PATH_RANGE},
     .argument = "EP",
     .help = "the daemon's PUB socket; alone, it gives only new plans"},
    {{SL_FIELD("control", sl_read_text, settings_t, station.control), SL_PATH_RANGE},
     .argument = "EP",
     .help = "the daemon's control socket, to catch up from; alone, it is polled"},
    {{SL_FIELD("after", sl_read_int64, settings_t, station.after), .max = SL_MAX_WHOLE},
     .argument = "SEQ",
     .help = "begin after this plan (default: the last that was acknowledged)"},
    {{SL_FIELD("ack", sl_read_bool, settings_t, ack)},
     .help = "acknowledge each plan as cut, once it is printed"},
    {{SL_FIELD("count", sl_read_int64, settings_t, count), .min = 1, .max = SL_MAX_WHOLE},
     .argument = "N",
     .help = "stop after N plans"},
    {.field = {0}},
};

static const sl_command_t command = {
    .name = "sawline station",
    .summary =
        "Prints the plans for the saw NAME in order, and fetches those that it has missed. With neither\n"
        "--publish nor --control, they are " SL_DEFAULT_PUBLISH " and " SL_DEFAULT_CONTROL ".",
    .example = "sawline station --ack saw-1",
    .operand = {SL_FIELD("NAME", sl_read_station, settings_t, station.name), .required = true},
    .groups = {{options, 0},
               {sl_connection_options, offsetof(settings_t, client)},
               {sl_format_options, offsetof(settings_t, format)}},
};

static int print_plans(const settings_t *settings, sl_station_client_t *station)
{
    for (int64_t printed = 0; printed < settings->count; printed++) {
        sl_bytes_t plan;
        if (sl_station_client_next(station, &plan) < 0)
            return sl_connection_complain(&settings->client, EXIT_FAILURE);
        if (sl_print_answer(plan, settings->format) < 0)
            return EXIT_FAILURE;
        if (settings->ack && sl_station_client_ack(station, true) < 0)
            return sl_connection_complain(&settings->client, EXIT_FAILURE);
    }
    return EXIT_SUCCESS;
}

int sl_station_main(int argc, char **argv, msgpack_zone *zone)
{
    settings_t settings = {.station.after = SL_AFTER_ACKNOWLEDGED, .count = INT64_MAX};
    const int result = sl_connection_start(&command, argc, argv, &settings, &settings.client, zone);
    if (result != 0)
        return sl_exit_early(result);
    /* A default beside a given address could be another line's daemon, with plans for other boards. */
    if (!settings.station.publish && !settings.station.control) {
        settings.station.publish = SL_DEFAULT_PUBLISH;
        settings.station.control = SL_DEFAULT_CONTROL;
    }
    if (!settings.station.control && (settings.ack || settings.station.after != SL_AFTER_ACKNOWLEDGED)) {
        sl_say("%s: --%s needs --control", command.name, settings.ack ? "ack" : "after");
        return SL_EXIT_USAGE;
    }

    sl_station_client_t *station;
    if (sl_station_client_new(&settings.client, &settings.station, &station) < 0)
        return sl_connection_complain(&settings.client, SL_EXIT_USAGE);
    const int status = print_plans(&settings, station);
    sl_station_client_destroy(&station);
    return status;
}
