/* sawline scan: stands in for a scanner. */
#include <inttypes.h>

#include "clients/commands/commands.h"
#include "clients/shared/connection.h"
#include "clients/shared/demo_boards.h"
#include "clients/shared/job_source.h"
#include "core/base/limits.h"
#include "proto/codec/json.h"

typedef enum { PLANKS, GLASS } kind_t;

static const char *const kind_names[] = {[PLANKS] = "planks", [GLASS] = "glass", NULL};

typedef struct {
    const char *file;
    const char *pull;
    const char *bind;
    int64_t count;
    double per_minute;
    kind_t kind;
    int64_t seed;
    const char *cutlist;
    bool open_orders;
    sl_client_t client;
} settings_t;

static const sl_option_t options[] = {
    {{SL_FIELD("pull", sl_read_text, settings_t, pull), SL_PATH_RANGE},
     .argument = "EP",
     .help = "the daemon's PULL socket",
     .preset = SL_DEFAULT_PULL},
    {{SL_FIELD("bind", sl_read_text, settings_t, bind), SL_PATH_RANGE},
     .argument = "EP",
     .help = "publish here instead, for a daemon to --subscribe to"},
    {{SL_FIELD("count", sl_read_int64, settings_t, count), .min = 1, .max = SL_MAX_WHOLE},
     .argument = "N",
     .help = "stop after N boards"},
    {{SL_FIELD("per-minute", sl_read_real, settings_t, per_minute), .min = 0.01, .max = 1e9},
     .argument = "N",
     .help = "boards a minute",
     .preset = "120"},
    {{SL_FIELD("kind", sl_read_choice, settings_t, kind), .choices = kind_names},
     .argument = "K",
     .help = "the made-up boards: planks, or glass",
     .preset = "planks"},
    {{SL_FIELD("seed", sl_read_int64, settings_t, seed), .max = SL_MAX_WHOLE},
     .argument = "N",
     .help = "seed of the made-up boards and their ids (default: a new one each run)"},
    {{SL_FIELD("cutlist", sl_read_text, settings_t, cutlist), SL_PATH_RANGE},
     .argument = "NAME",
     .help = "cut the made-up boards from this list of the daemon's (default: made-up parts)"},
    {{SL_FIELD("open-orders", sl_read_bool, settings_t, open_orders)},
     .help = "or from whichever orders are open at their saws"},
    {.field = {0}},
};

static const sl_command_t command = {
    .name = "sawline scan",
    .summary =
        "Sends a daemon the JSON jobs in FILE (- is standard input), or with no FILE, made-up demo boards.",
    .example = "sawline scan --count 10 --per-minute 60",
    .operand = {SL_FIELD("FILE", sl_read_text, settings_t, file), SL_PATH_RANGE},
    .groups = {{options, 0}, {sl_connection_options, offsetof(settings_t, client)}},
};

/* Returns 1 and a job, 0 at the end of the file, or a negative errno after saying what is wrong with it. */
static int read_job(const char *file, sl_job_source_t *source, int64_t number, sl_writer_t *job)
{
    sl_bytes_t json;
    sl_refusal_t refusal = {0};
    const int result = sl_job_source_next(source, &json);
    if (result < 0)
        sl_say("%s: %s: %s", command.name, file, strerror(-result));
    if (result <= 0)
        return result;
    const int error = sl_json_to_msgpack(json, job, &refusal);
    if (error)
        sl_say("%s: %s: job %" PRId64 ": %s", command.name, file, number, refusal.message);
    return error ? error : 1;
}

/* A daemon that has never answered may be a wrong address. One that has is waited for. */
static int send_board(sl_link_t *link, sl_bytes_t job, bool is_first)
{
    int error = sl_link_send(link, job);
    if (error == -EAGAIN && !is_first)
        sl_say("%s; trying again", sawline_client_error(sl_link_client(link)));
    while (error == -EAGAIN && !is_first)
        error = sl_link_send(link, job);
    return error;
}

static int send_boards(const settings_t *settings, sl_job_source_t *source, sl_link_t *link)
{
    /* A publisher drops whatever it sends before the subscription has reached it. */
    sl_bytes_t subscription;
    int error = settings->bind ? sl_link_receive(link, &subscription) : 0;
    int supply = 1;
    const int64_t start = sl_now();
    const char *cutlist = settings->cutlist || !settings->open_orders ? settings->cutlist : SL_OPEN_ORDERS;
    for (int64_t sent = 0; !error && supply > 0 && sent < settings->count; sent++) {
        sl_writer_t job = {0};
        if (source)
            supply = read_job(settings->file, source, sent + 1, &job);
        else if (settings->kind == GLASS)
            sl_write_demo_plate(&job, settings->seed, sent + 1, cutlist);
        else
            sl_write_demo_plank(&job, settings->seed, sent + 1, cutlist);
        if (supply > 0) {
            const double due_ms = (double)sent * 60e3 / settings->per_minute;
            const double wait_ms = due_ms - (double)(sl_now() - start) / SL_NS_PER_MS;
            if (wait_ms >= 1)
                zclock_sleep((int)wait_ms);
            error = job.failed ? sl_link_fail(link, -ENOMEM, "out of memory")
                               : send_board(link, sl_writer_bytes(&job), sent == 0);
        }
        sl_writer_reset(&job);
    }
    if (error)
        return sl_connection_complain(&settings->client, EXIT_FAILURE);
    return supply < 0 ? EXIT_FAILURE : EXIT_SUCCESS;
}

int sl_scan_main(int argc, char **argv, msgpack_zone *zone)
{
    /* A daemon would take the boards of an earlier run for retries, and plan none of them. */
    settings_t settings = {.count = INT64_MAX, .seed = zclock_time() % 1000000};
    const int result = sl_connection_start(&command, argc, argv, &settings, &settings.client, zone);
    if (result != 0)
        return sl_exit_early(result);

    sl_job_source_t *source = NULL;
    const int error = settings.file ? sl_job_source_new(settings.file, &source) : 0;
    if (error) {
        sl_say("%s: %s: %s", command.name, settings.file, strerror(-error));
        return SL_EXIT_USAGE;
    }
    const char *endpoint = settings.bind ? settings.bind : settings.pull;
    sl_link_t *link = NULL;
    const int status = sl_link_new(&settings.client, settings.bind ? ZMQ_XPUB : ZMQ_PUSH, endpoint, &link) < 0
                           ? sl_connection_complain(&settings.client, SL_EXIT_USAGE)
                           : send_boards(&settings, source, link);
    sl_link_destroy(&link);
    sl_job_source_destroy(&source);
    return status;
}
