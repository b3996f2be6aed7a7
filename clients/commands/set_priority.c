/* sawline set-priority: moves an order ahead of the others, or behind. */
#include "clients/commands/commands.h"
#include "clients/shared/one_request.h"

int sl_set_priority_main(int argc, char **argv, msgpack_zone *zone)
{
    static const sl_option_t options[] = {
        {{SL_FIELD("priority", sl_read_int, sl_one_request_settings_t, number), .min = -1e9, .max = 1e9},
         .argument = "N",
         .help = "required; higher goes first, and every order starts at 0"},
        {.field = {0}},
    };
    static const sl_one_request_t request = {
        .op = "set_priority",
        .key = "cutlist",
        .number_key = "priority",
        .done = "has its new priority",
        .command = {.name = "sawline set-priority",
                    .summary =
                        "Says which order goes first. A lower one gets only wood that the higher cannot use.",
                    .example = "sawline set-priority --priority 1 rush",
                    .operand = {SL_FIELD("CUTLIST", sl_read_text, sl_one_request_settings_t, name),
                                .required = true, SL_PATH_RANGE},
                    .groups = {{options, 0}, SL_ONE_REQUEST_GROUPS}},
    };
    return sl_one_request_run(&request, argc, argv, zone);
}
