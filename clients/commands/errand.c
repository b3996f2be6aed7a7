/* sawline status, pause, resume, replan and restart-order: one request to the control socket. */
#include "clients/commands/commands.h"
#include "clients/lib/request.h"
#include "clients/shared/connection.h"
#include "clients/shared/print.h"

typedef struct {
    const char *name;
    const char *station; /* for a request that may name one besides */
    const char *control;
    sl_client_t client;
    sl_format_t format;
} settings_t;

typedef struct {
    const char *op;
    const char *key;  /* of the name in the request; NULL if it names nothing */
    const char *done; /* follows the name, for a person; NULL shows the reply */
    sl_command_t command;
} errand_t;

#define GROUPS                                                                                               \
    {                                                                                                        \
        {sl_control_options, offsetof(settings_t, control)},                                                 \
            {sl_connection_options, offsetof(settings_t, client)},                                           \
            {sl_format_options, offsetof(settings_t, format)},                                               \
    }

static int ask(const errand_t *errand, const settings_t *settings, sl_link_t *link)
{
    sl_writer_t request = sl_request_new(errand->op);
    if (errand->key) {
        sl_write_member(&request, errand->key);
        sl_write_text(&request, settings->name);
    }
    if (settings->station) {
        sl_write_member(&request, "station");
        sl_write_text(&request, settings->station);
    }
    sl_bytes_t reply;
    if (sl_request_make(link, &request, &reply) < 0)
        return sl_connection_complain(&settings->client, EXIT_FAILURE);
    if (!errand->done || !sl_format_is_text(settings->format))
        return sl_print_reply(reply, settings->format) < 0 ? EXIT_FAILURE : EXIT_SUCCESS;
    sl_print_escaped(stdout, settings->name, strlen(settings->name));
    printf(" %s\n", errand->done);
    return sl_print_flush(0) < 0 ? EXIT_FAILURE : EXIT_SUCCESS;
}

static int run(const errand_t *errand, int argc, char **argv, msgpack_zone *zone)
{
    settings_t settings = {.client.tries = 1};
    const int result = sl_connection_start(&errand->command, argc, argv, &settings, &settings.client, zone);
    if (result != 0)
        return sl_exit_early(result);
    sl_link_t *link;
    if (sl_link_new(&settings.client, ZMQ_REQ, settings.control, &link) < 0)
        return sl_connection_complain(&settings.client, SL_EXIT_USAGE);
    const int status = ask(errand, &settings, link);
    sl_link_destroy(&link);
    return status;
}

int sl_status_main(int argc, char **argv, msgpack_zone *zone)
{
    static const errand_t errand = {
        .op = "status",
        .command = {.name = "sawline status",
                    .summary = "Shows a daemon's counters, queue, journal, stations and scanners.",
                    .example = "sawline status --format json | jq .counters.late",
                    .groups = GROUPS},
    };
    return run(&errand, argc, argv, zone);
}

int sl_pause_main(int argc, char **argv, msgpack_zone *zone)
{
    static const errand_t errand = {
        "pause",
        "station",
        "is paused: it gets no new boards until it is resumed",
        {.name = "sawline pause",
         .summary = "Takes a saw out of the line, for a blade change, say. It keeps the plans that it has.",
         .example = "sawline pause saw-2",
         .operand = {SL_FIELD("STATION", sl_read_station, settings_t, name), .required = true},
         .groups = GROUPS},
    };
    return run(&errand, argc, argv, zone);
}

int sl_resume_main(int argc, char **argv, msgpack_zone *zone)
{
    static const errand_t errand = {
        "resume",
        "station",
        "takes boards again",
        {.name = "sawline resume",
         .summary = "Puts a paused or failing saw back into the line.",
         .example = "sawline resume saw-2",
         .operand = {SL_FIELD("STATION", sl_read_station, settings_t, name), .required = true},
         .groups = GROUPS},
    };
    return run(&errand, argc, argv, zone);
}

int sl_replan_main(int argc, char **argv, msgpack_zone *zone)
{
    static const sl_option_t options[] = {
        {{SL_FIELD("station", sl_read_station, settings_t, station)},
         .argument = "NAME",
         .help = "the saw to cut it (default: the one that the job names, or else the daemon's choice)"},
        {.field = {0}},
    };
    static const errand_t errand = {
        "replan",
        "id",
        "is planned again",
        {.name = "sawline replan",
         .summary =
             "Makes a new plan for a board that a saw rejected. The board joins the end of a saw's queue.",
         .example = "sawline replan --station saw-2 line1-000123",
         .operand = {SL_FIELD("ID", sl_read_text, settings_t, name), .required = true, .min = 1,
                     .max = SL_MAX_ID},
         .groups = {{options, 0},
                    {sl_control_options, offsetof(settings_t, control)},
                    {sl_connection_options, offsetof(settings_t, client)},
                    {sl_format_options, offsetof(settings_t, format)}}},
    };
    return run(&errand, argc, argv, zone);
}

int sl_restart_order_main(int argc, char **argv, msgpack_zone *zone)
{
    static const errand_t errand = {
        "restart_order",
        "cutlist",
        "starts afresh",
        {.name = "sawline restart-order",
         .summary = "Forgets what has been cut or reserved from a cut list, so that all of it is cut again.",
         .example = "sawline restart-order kitchen",
         .operand = {SL_FIELD("CUTLIST", sl_read_text, settings_t, name), .required = true, SL_PATH_RANGE},
         .groups = GROUPS},
    };
    return run(&errand, argc, argv, zone);
}
