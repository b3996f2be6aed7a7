/* sawline submit: hands a daemon jobs that must not be lost. */
#include <limits.h>

#include "clients/commands/commands.h"
#include "clients/lib/message.h"
#include "clients/shared/connection.h"
#include "clients/shared/job_source.h"
#include "clients/shared/print.h"
#include "core/base/geometry.h"

typedef struct {
    const char *file;
    const char *control;
    sl_client_t client;
    sl_format_t format;
} settings_t;

typedef enum { ACCEPTED, REFUSED, GAVE_UP } outcome_t;

static const sl_option_t options[] = {
    {{SL_FIELD("tries", sl_read_int, settings_t, client.tries), .min = 1, .max = INT_MAX},
     .argument = "N",
     .help = "give up after sending one job N times (default: never)"},
    {.field = {0}},
};

static const sl_command_t command = {
    .name = "sawline submit",
    .summary = "Sends each JSON job in FILE (- is standard input) until the daemon has it on disk or refuses "
               "it for\n"
               "good, and prints the reply. It is safe to run again. Exit status: 0, 1 if any job was not "
               "accepted,\n"
               "2 for a wrong call.",
    .example = "sawline submit boards.jsonl",
    .operand = {SL_FIELD("FILE", sl_read_text, settings_t, file), .required = true, SL_PATH_RANGE},
    .groups = {{sl_control_options, offsetof(settings_t, control)},
               {options, 0},
               {sl_connection_options, offsetof(settings_t, client)},
               {sl_format_options, offsetof(settings_t, format)}},
};

static outcome_t submit(const settings_t *settings, sawline_scanner_t *scanner, sl_bytes_t json)
{
    const int error = sawline_scanner_submit_json(scanner, json.data, json.size);
    const sawline_message_t *reply = sawline_scanner_reply(scanner);
    if (!reply)
        return sl_connection_complain(&settings->client, GAVE_UP);
    if (sl_print_answer(sl_message_bytes(reply), settings->format) < 0)
        return GAVE_UP;
    return error ? REFUSED : ACCEPTED;
}

/* Returns the exit status, or a negative errno if the input fails. */
static int submit_all(settings_t *settings, sl_job_source_t *source)
{
    sawline_scanner_t *scanner;
    if (sawline_scanner_new(&settings->client, settings->control, &scanner) < 0)
        return sl_connection_complain(&settings->client, SL_EXIT_USAGE);
    outcome_t worst = ACCEPTED;
    sl_bytes_t json;
    int result = 0;
    while (worst != GAVE_UP && (result = sl_job_source_next(source, &json)) > 0) {
        const outcome_t outcome = submit(settings, scanner, json);
        worst = SL_MAX(worst, outcome);
    }
    sawline_scanner_destroy(&scanner);
    return result < 0 ? result : worst == ACCEPTED ? EXIT_SUCCESS : EXIT_FAILURE;
}

int sl_submit_main(int argc, char **argv, msgpack_zone *zone)
{
    settings_t settings = {0};
    int result = sl_connection_start(&command, argc, argv, &settings, &settings.client, zone);
    if (result != 0)
        return sl_exit_early(result);

    sl_job_source_t *source = NULL;
    result = sl_job_source_new(settings.file, &source);
    if (result == 0)
        result = submit_all(&settings, source);
    sl_job_source_destroy(&source);
    if (result < 0)
        sl_say("%s: %s: %s", command.name, settings.file, strerror(-result));
    return result < 0 ? SL_EXIT_USAGE : result;
}
