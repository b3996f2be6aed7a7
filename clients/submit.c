/* sawline submit: hands a daemon jobs that must not be lost. */
#include <limits.h>

#include "clients/commands.h"
#include "clients/connection.h"
#include "clients/job_source.h"
#include "clients/lib/scanner.h"
#include "clients/print.h"
#include "proto/answer.h"
#include "proto/json.h"
#include "proto/token.h"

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

static void copy_member(sl_writer_t *out, sl_bytes_t map, const char *key)
{
    const sl_bytes_t value = sl_token_find(map, key);
    if (value.size > 0) {
        sl_write_member(out, key);
        sl_write_raw(out, value.data, value.size);
    }
}

static outcome_t submit(const settings_t *settings, sl_link_t *link, sl_bytes_t json)
{
    sl_writer_t job = {0}, refused = {0};
    sl_refusal_t refusal = {0};
    sl_bytes_t reply;
    const bool is_json = sl_json_to_msgpack(json, &job, &refusal) == 0;
    int error = is_json ? sl_scanner_submit(link, sl_writer_bytes(&job), &reply) : -EINVAL;
    outcome_t outcome = error == 0 ? ACCEPTED : error == -EINVAL ? REFUSED : GAVE_UP;
    if (outcome == REFUSED) {
        sl_write_member(&refused, "ok");
        sl_write_bool(&refused, false);
        if (is_json) {
            copy_member(&refused, sl_writer_bytes(&job), "id");
            copy_member(&refused, reply, "error");
        } else {
            sl_write_refusal(&refused, &refusal);
        }
        reply = sl_writer_bytes(&refused);
    }
    if (outcome == GAVE_UP)
        sl_connection_complain(&settings->client, EXIT_FAILURE);
    else if (sl_print_answer(reply, settings->format) < 0)
        outcome = GAVE_UP;
    sl_writer_reset(&job);
    sl_writer_reset(&refused);
    return outcome;
}

/* Returns the exit status, or a negative errno if the input fails. */
static int submit_all(settings_t *settings, sl_job_source_t *source)
{
    sl_link_t *link;
    if (sl_link_new(&settings->client, ZMQ_REQ, settings->control, &link) < 0)
        return sl_connection_complain(&settings->client, SL_EXIT_USAGE);
    outcome_t worst = ACCEPTED;
    sl_bytes_t json;
    int result = 0;
    while (worst != GAVE_UP && (result = sl_job_source_next(source, &json)) > 0) {
        const outcome_t outcome = submit(settings, link, json);
        worst = SL_MAX(worst, outcome);
    }
    sl_link_destroy(&link);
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
