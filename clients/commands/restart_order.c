/* sawline restart-order: starts a cut list's order afresh. */
#include "clients/commands/commands.h"
#include "clients/shared/one_request.h"

int sl_restart_order_main(int argc, char **argv, msgpack_zone *zone)
{
    static const sl_one_request_t request = {
        .op = "restart_order",
        .key = "cutlist",
        .done = "starts afresh",
        .command =
            {.name = "sawline restart-order",
             .summary =
                 "Forgets what has been cut or reserved from a cut list, so that all of it is cut again.",
             .example = "sawline restart-order kitchen",
             .operand = {SL_FIELD("CUTLIST", sl_read_text, sl_one_request_settings_t, name), .required = true,
                         SL_PATH_RANGE},
             .groups = {SL_ONE_REQUEST_GROUPS}},
    };
    return sl_one_request_run(&request, argc, argv, zone);
}
