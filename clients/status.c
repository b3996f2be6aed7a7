/* sawline status: one request to the control socket. */
#include "clients/commands.h"
#include "clients/connection.h"
#include "clients/lib/request.h"
#include "clients/print.h"

typedef struct {
    const char *control;
    sl_client_t client;
    sl_format_t format;
} settings_t;

static const sl_command_t command = {
    .name = "sawline status",
    .summary = "Shows a daemon's counters, queue, journal, stations and scanners.",
    .example = "sawline status --format json | jq .counters.late",
    .groups = {{sl_control_options, offsetof(settings_t, control)},
               {sl_connection_options, offsetof(settings_t, client)},
               {sl_format_options, offsetof(settings_t, format)}},
};

static int show_status(const settings_t *settings, sl_link_t *link)
{
    sl_writer_t request = sl_request_new("status");
    sl_bytes_t reply;
    if (sl_request_make(link, &request, &reply) < 0)
        return sl_connection_complain(&settings->client, EXIT_FAILURE);
    return sl_print_reply(reply, settings->format) < 0 ? EXIT_FAILURE : EXIT_SUCCESS;
}

int sl_status_main(int argc, char **argv, msgpack_zone *zone)
{
    settings_t settings = {.client.tries = 1};
    const int result = sl_connection_start(&command, argc, argv, &settings, &settings.client, zone);
    if (result != 0)
        return sl_exit_early(result);
    sl_link_t *link;
    if (sl_link_new(&settings.client, ZMQ_REQ, settings.control, &link) < 0)
        return sl_connection_complain(&settings.client, SL_EXIT_USAGE);
    const int status = show_status(&settings, link);
    sl_link_destroy(&link);
    return status;
}
