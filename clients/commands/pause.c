/* sawline pause: takes a saw out of the line. */
#include "clients/commands/commands.h"
#include "clients/shared/one_request.h"

int sl_pause_main(int argc, char **argv, msgpack_zone *zone)
{
    static const sl_one_request_t request = {
        .op = "pause",
        .key = "station",
        .done = "is paused: it gets no new boards until it is resumed",
        .command =
            {.name = "sawline pause",
             .summary =
                 "Takes a saw out of the line, for a blade change, say. It keeps the plans that it has.",
             .example = "sawline pause saw-2",
             .operand = {SL_FIELD("STATION", sl_read_station, sl_one_request_settings_t, name),
                         .required = true},
             .groups = {SL_ONE_REQUEST_GROUPS}},
    };
    return sl_one_request_run(&request, argc, argv, zone);
}
