/* sawline resume: puts a saw back into the line. */
#include "clients/commands/commands.h"
#include "clients/shared/one_request.h"

int sl_resume_main(int argc, char **argv, msgpack_zone *zone)
{
    static const sl_one_request_t request = {
        .op = "resume",
        .key = "station",
        .done = "takes boards again",
        .command = {.name = "sawline resume",
                    .summary = "Puts a paused or failing saw back into the line.",
                    .example = "sawline resume saw-2",
                    .operand = {SL_FIELD("STATION", sl_read_station, sl_one_request_settings_t, name),
                                .required = true},
                    .groups = {SL_ONE_REQUEST_GROUPS}},
    };
    return sl_one_request_run(&request, argc, argv, zone);
}
