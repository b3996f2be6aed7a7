/* sawline station: stands in for a saw, or feeds a saw's driver or its watched folder. */
#include "clients/commands/commands.h"
#include "clients/export/ptx/drop.h"
#include "clients/lib/message.h"
#include "clients/shared/connection.h"
#include "clients/shared/print.h"
#include "clients/station/driver.h"
#include "clients/station/results.h"

typedef struct {
    const char *name;
    const char *publish;
    const char *control;
    int64_t after; /* negative unless given */
    bool ack;
    const char *driver;
    const char *state_dir;
    sl_results_t results;
    sl_drop_t drop;
    int64_t count;
    sl_client_t client;
    sl_format_t format;
} settings_t;

static const sl_option_t options[] = {
    {{SL_FIELD("publish", sl_read_text, settings_t, publish), SL_PATH_RANGE},
     .argument = "EP",
     .help = "the daemon's PUB socket; alone, it gives only new plans"},
    {{SL_FIELD("control", sl_read_text, settings_t, control), SL_PATH_RANGE},
     .argument = "EP",
     .help = "the daemon's control socket, to catch up from; alone, it is polled"},
    {{SL_FIELD("after", sl_read_int64, settings_t, after), .max = SL_MAX_WHOLE},
     .argument = "SEQ",
     .help = "begin after this plan (default: the last that was acknowledged)"},
    {{SL_FIELD("ack", sl_read_bool, settings_t, ack)},
     .help = "acknowledge each plan as cut, once it is printed or in the folder"},
    {{SL_FIELD("exec", sl_read_text, settings_t, driver), SL_PATH_RANGE},
     .argument = "PROGRAM",
     .help = "give it each plan as JSON on standard input; exit 0 acknowledges as cut, others as rejected"},
    {{SL_FIELD("state-dir", sl_read_text, settings_t, state_dir), SL_PATH_RANGE},
     .argument = "DIR",
     .help = "keeps its results until the daemon has them (default: $STATE_DIRECTORY, or "
             "~/.local/state/sawline)"},
    {{SL_FIELD("ptx", sl_read_text, settings_t, drop.folder), SL_PATH_RANGE},
     .argument = "DIR",
     .help = "put each plan into this folder, which a panel saw watches, whole and only once"},
    {{SL_FIELD("ptx-unit", sl_read_ptx_unit, settings_t, drop.settings.ptx_unit)},
     .argument = "UNIT",
     .help = SL_PTX_UNIT_HELP},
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
    .operand = {SL_FIELD("NAME", sl_read_station, settings_t, name), .required = true},
    .groups = {{options, 0},
               {sl_connection_options, offsetof(settings_t, client)},
               {sl_format_options, offsetof(settings_t, format)}},
};

/* A request to stop waits for the driver, and for one try at the ack. */
static int drive(settings_t *settings, sawline_station_t *station, sawline_message_t *plan)
{
    /* Ctrl-C also ends whatever reads the log, hence SIGPIPE. */
    static const int held[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGPIPE, SIGCHLD};
    sl_driver_t driver = {settings->driver, .station = station, .contact_ms = settings->client.timeout_ms};
    sigset_t signals;
    sigemptyset(&signals);
    for (size_t i = 0; i < sizeof held / sizeof *held; i++)
        sigaddset(&signals, held[i]);
    pthread_sigmask(SIG_BLOCK, &signals, &driver.mask);
    sawline_client_set_tries(&settings->client, 1);
    sawline_result_t result;
    bool has_result = sl_results_find(&settings->results, plan, &result);
    if (has_result)
        sl_say("%s: the driver had plan %.0f before, and does not get it again", command.name,
               sawline_value_number(sawline_message_member(plan, "seq")));
    else if ((has_result = sl_driver_run(&driver, plan, &result)))
        sl_results_keep(&settings->results, plan, result);
    int error = has_result ? sawline_station_ack(station, plan, result) : 0;
    if (has_result && !error)
        sl_results_forget(&settings->results, plan, result);
    sawline_client_set_tries(&settings->client, 0);
    pthread_sigmask(SIG_SETMASK, &driver.mask, NULL);

    if (!has_result)
        return EXIT_FAILURE;
    if ((error == -EAGAIN || error == -EBUSY) && (error = sawline_station_ack(station, plan, result)) == 0)
        sl_results_forget(&settings->results, plan, result);
    return error ? sl_connection_complain(&settings->client, EXIT_FAILURE) : EXIT_SUCCESS;
}

static int serve_plan(settings_t *settings, sawline_station_t *station, sawline_message_t *plan)
{
    if (sl_print_answer(sl_message_bytes(plan), settings->format) < 0)
        return EXIT_FAILURE;
    const int error = settings->drop.folder ? sl_drop_add(&settings->drop, sl_message_bytes(plan)) : 0;
    if (error && error != -EINVAL)
        return EXIT_FAILURE;
    if (settings->driver && !error)
        return drive(settings, station, plan);
    /* A plan that the saw cannot be given is rejected, so that its pieces return to the order. */
    if ((settings->ack || settings->driver) &&
        sawline_station_ack(station, plan, error ? SAWLINE_REJECTED : SAWLINE_CUT) < 0)
        return sl_connection_complain(&settings->client, EXIT_FAILURE);
    return EXIT_SUCCESS;
}

static int serve(settings_t *settings, sawline_station_t *station)
{
    int status = EXIT_SUCCESS;
    for (int64_t served = 0; status == EXIT_SUCCESS && served < settings->count; served++) {
        sawline_message_t *plan;
        if (sawline_station_next(station, SAWLINE_FOREVER, &plan) < 0)
            return sl_connection_complain(&settings->client, EXIT_FAILURE);
        status = serve_plan(settings, station, plan);
        sawline_message_destroy(&plan);
    }
    return status;
}

static bool flags_agree(const settings_t *settings)
{
    const char *needs_control = settings->driver       ? "exec"
                                : settings->ack        ? "ack"
                                : settings->after >= 0 ? "after"
                                                       : NULL;
    if (settings->ack && settings->driver)
        sl_say("%s: --ack does not go with --exec, whose program decides", command.name);
    else if (needs_control && settings->publish && !settings->control)
        sl_say("%s: --%s needs --control", command.name, needs_control);
    else
        return true;
    return false;
}

int sl_station_main(int argc, char **argv, msgpack_zone *zone)
{
    settings_t settings = {.after = -1, .count = INT64_MAX};
    const int result = sl_connection_start(&command, argc, argv, &settings, &settings.client, zone);
    if (result != 0)
        return sl_exit_early(result);
    if (!flags_agree(&settings))
        return SL_EXIT_USAGE;
    if (settings.drop.folder && sl_drop_open(&settings.drop, settings.name) < 0) {
        sl_drop_close(&settings.drop);
        return SL_EXIT_USAGE;
    }
    signal(SIGCHLD, SIG_DFL); /* if it came ignored, a driver would leave no status */
    if (settings.driver) { /* it inherits these, or a terminal could suspend it for being in the background */
        signal(SIGTTOU, SIG_IGN);
        signal(SIGTTIN, SIG_IGN);
    }
    if (settings.driver)
        sl_results_open(&settings.results, settings.state_dir);

    sawline_station_t *station = NULL;
    int error =
        sawline_station_new(&settings.client, settings.name, settings.control, settings.publish, &station);
    if (!error && settings.after >= 0)
        error = sawline_station_set_after(station, settings.after);
    const int status =
        error ? sl_connection_complain(&settings.client, SL_EXIT_USAGE) : serve(&settings, station);
    sawline_station_destroy(&station);
    sl_drop_close(&settings.drop);
    return status;
}
