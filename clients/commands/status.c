/* sawline status: shows what a daemon is doing. */
#include "clients/commands/commands.h"
#include "clients/shared/one_request.h"

int sl_status_main(int argc, char **argv, msgpack_zone *zone)
{
    static const sl_one_request_t request = {
        .op = "status",
        .command = {.name = "sawline status",
                    .summary = "Shows a daemon's counters, queue, journal, stations and scanners.",
                    .example = "sawline status --format json | jq .counters.late",
                    .groups = {SL_ONE_REQUEST_GROUPS}},
    };
    return sl_one_request_run(&request, argc, argv, zone);
}
