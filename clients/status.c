/* sawline status: one request to the control socket. */
#include "clients/commands.h"
#include "clients/link.h"
#include "clients/print.h"

typedef struct {
    const char *control;
    int timeout_ms;
    sl_format_t format;
} settings_t;

static const sl_option_t options[] = {
    {{SL_FIELD("control", sl_read_text, settings_t, control), SL_PATH_RANGE},
     .argument = "EP",
     .help = "the daemon's control socket",
     .preset = SL_DEFAULT_CONTROL},
    {.field = {0}},
};

static const sl_command_t command = {
    .name = "sawline status",
    .summary = "Shows a daemon's counters, queue, stations and scanners.",
    .example = "sawline status --format json | jq .counters.late",
    .groups = {{options, 0},
               {sl_timeout_options, offsetof(settings_t, timeout_ms)},
               {sl_format_options, offsetof(settings_t, format)}},
};

static int ask(zsock_t *link, sl_format_t format)
{
    sl_writer_t request = {0};
    sl_write_member(&request, "op");
    sl_write_text(&request, "status");
    int error = sl_link_send(link, &request);
    sl_writer_reset(&request);
    if (error)
        return error;

    zframe_t *reply = zframe_recv(link);
    error = reply ? sl_print_reply(sl_frame_bytes(reply), format) : -EAGAIN;
    zframe_destroy(&reply);
    return error;
}

int sl_status_main(int argc, char **argv, msgpack_zone *zone)
{
    settings_t settings = {0};
    const int result = sl_command_start(&command, argc, argv, &settings, zone);
    if (result != 0)
        return sl_exit_early(result);
    zsock_t *link = sl_link_open(ZMQ_REQ, settings.control, settings.timeout_ms);
    if (!link)
        return SL_EXIT_USAGE;
    const int error = ask(link, settings.format);
    zsock_destroy(&link);
    return error ? sl_link_fail(settings.control, error) : EXIT_SUCCESS;
}
