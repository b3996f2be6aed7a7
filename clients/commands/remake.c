/* sawline remake: has pieces of an order made again. */
#include "clients/commands/commands.h"
#include "clients/shared/one_request.h"

int sl_remake_main(int argc, char **argv, msgpack_zone *zone)
{
    static const sl_option_t options[] = {
        {{SL_FIELD("piece", sl_read_text, sl_one_request_settings_t, piece), SL_PATH_RANGE},
         .argument = "ID",
         .help = "required; its id, as `sawline status` shows it"},
        {{SL_FIELD("count", sl_read_int, sl_one_request_settings_t, number), .min = -1e9, .max = 1e9},
         .argument = "N",
         .help = "how many; below 0 takes remakes back",
         .preset = "1"},
        {.field = {0}},
    };
    static const sl_one_request_t request = {
        .op = "remake",
        .key = "cutlist",
        .number_key = "count",
        .needs_id = true,
        .done = "gets those pieces again",
        .command = {.name = "sawline remake",
                    .summary =
                        "Has pieces of an order made again, such as those that were spoilt after the saw.",
                    .example = "sawline remake --piece door --count 2 kitchen",
                    .operand = {SL_FIELD("CUTLIST", sl_read_text, sl_one_request_settings_t, name),
                                .required = true, SL_PATH_RANGE},
                    .groups = {{options, 0}, SL_ONE_REQUEST_GROUPS}},
    };
    return sl_one_request_run(&request, argc, argv, zone);
}
