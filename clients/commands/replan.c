/* sawline replan: plans a rejected board again. */
#include "clients/commands/commands.h"
#include "clients/shared/one_request.h"

int sl_replan_main(int argc, char **argv, msgpack_zone *zone)
{
    static const sl_option_t options[] = {
        {{SL_FIELD("station", sl_read_station, sl_one_request_settings_t, station)},
         .argument = "NAME",
         .help = "the saw to cut it (default: the one that the job names, or else the daemon's choice)"},
        {{SL_FIELD("scan", sl_read_text, sl_one_request_settings_t, scan), SL_PATH_RANGE},
         .argument = "FILE",
         .help = "a new scan as JSON (- is standard input), whose board and defects replace the job's"},
        {.field = {0}},
    };
    static const sl_one_request_t request = {
        .op = "replan",
        .key = "id",
        .done = "is planned again",
        .command = {.name = "sawline replan",
                    .summary = "Makes a new plan for a board that a saw rejected. The board joins the end of "
                               "a saw's queue.",
                    .example = "sawline replan --station saw-2 line1-000123",
                    .operand = {SL_FIELD("ID", sl_read_text, sl_one_request_settings_t, name),
                                .required = true, .min = 1, .max = SL_MAX_ID},
                    .groups = {{options, 0}, SL_ONE_REQUEST_GROUPS}},
    };
    return sl_one_request_run(&request, argc, argv, zone);
}
