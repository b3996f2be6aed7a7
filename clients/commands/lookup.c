/* sawline lookup: shows what became of a board. */
#include "clients/commands/commands.h"
#include "clients/shared/one_request.h"

int sl_lookup_main(int argc, char **argv, msgpack_zone *zone)
{
    static const sl_one_request_t request = {
        .op = "lookup",
        .key = "id",
        .command =
            {.name = "sawline lookup",
             .summary =
                 "Shows a board's plan, if the journal has one, and whether its saw cut or rejected it.",
             .example = "sawline lookup --format json line1-000123 | jq .result",
             .operand = {SL_FIELD("ID", sl_read_text, sl_one_request_settings_t, name), .required = true,
                         .min = 1, .max = SL_MAX_ID},
             .groups = {SL_ONE_REQUEST_GROUPS}},
    };
    return sl_one_request_run(&request, argc, argv, zone);
}
