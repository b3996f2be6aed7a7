/* sawline scan: stands in for a scanner. */
#include <inttypes.h>

#include "clients/commands.h"
#include "clients/job_source.h"
#include "clients/link.h"
#include "clients/oak.h"
#include "core/limits.h"
#include "proto/json.h"

typedef struct {
    const char *file;
    const char *pull;
    const char *bind;
    int64_t count;
    double per_minute;
    int64_t seed;
    int timeout_ms;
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
    {{SL_FIELD("seed", sl_read_int64, settings_t, seed), .max = SL_MAX_WHOLE},
     .argument = "N",
     .help = "seed of the made-up planks",
     .preset = "1"},
    {.field = {0}},
};

static const sl_command_t command = {
    .name = "sawline scan",
    .summary =
        "Sends a daemon the JSON jobs in FILE (- is standard input), or with no FILE, made-up oak planks.",
    .example = "sawline scan --count 10 --per-minute 60",
    .operand = {SL_FIELD("FILE", sl_read_text, settings_t, file), SL_PATH_RANGE},
    .groups = {{options, 0}, {sl_timeout_options, offsetof(settings_t, timeout_ms)}},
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

/* A publisher drops whatever it sends before the subscription has reached it. */
static int await_subscriber(zsock_t *link)
{
    char subscription;
    return zmq_recv(zsock_resolve(link), &subscription, 1, 0) < 0 ? -errno : 0;
}

static int send_boards(const settings_t *settings, sl_job_source_t *source, zsock_t *link,
                       const char *endpoint)
{
    int error = settings->bind ? await_subscriber(link) : 0;
    int supply = 1;
    const int64_t start = sl_now();
    for (int64_t sent = 0; !error && supply > 0 && sent < settings->count; sent++) {
        sl_writer_t job = {0};
        if (source)
            supply = read_job(settings->file, source, sent + 1, &job);
        else
            sl_write_oak_job(&job, settings->seed, sent + 1);
        if (supply > 0) {
            const double due_ms = (double)sent * 60e3 / settings->per_minute;
            const double wait_ms = due_ms - (double)(sl_now() - start) / SL_NS_PER_MS;
            if (wait_ms >= 1)
                zclock_sleep((int)wait_ms);
            error = sl_link_send(link, &job);
        }
        sl_writer_reset(&job);
    }
    if (error)
        return sl_link_fail(endpoint, error);
    return supply < 0 ? EXIT_FAILURE : EXIT_SUCCESS;
}

int sl_scan_main(int argc, char **argv, msgpack_zone *zone)
{
    settings_t settings = {.count = INT64_MAX};
    const int result = sl_command_start(&command, argc, argv, &settings, zone);
    if (result != 0)
        return sl_exit_early(result);

    sl_job_source_t *source = NULL;
    const int error = settings.file ? sl_job_source_new(settings.file, &source) : 0;
    if (error) {
        sl_say("%s: %s: %s", command.name, settings.file, strerror(-error));
        return SL_EXIT_USAGE;
    }
    const char *endpoint = settings.bind ? settings.bind : settings.pull;
    zsock_t *link = sl_link_open(settings.bind ? ZMQ_XPUB : ZMQ_PUSH, endpoint, settings.timeout_ms);
    const int status = link ? send_boards(&settings, source, link, endpoint) : SL_EXIT_USAGE;
    zsock_destroy(&link);
    sl_job_source_destroy(&source);
    return status;
}
