/* sawline station: stands in for a saw, or feeds a saw's driver or its watched folder. */
#define _GNU_SOURCE /* NOLINT: for memfd_create */

#include <spawn.h>
#include <sys/mman.h>
#include <sys/wait.h>

#include "clients/commands/commands.h"
#include "clients/export/ptx/drop.h"
#include "clients/lib/message.h"
#include "clients/shared/connection.h"
#include "clients/shared/print.h"

/* How a shell or the dynamic loader says that a program could not be run. */
enum { EXIT_CANNOT_RUN = 126, EXIT_NOT_FOUND = 127 };

typedef struct {
    const char *name;
    const char *publish;
    const char *control;
    int64_t after; /* negative unless given */
    bool ack;
    const char *driver;
    sl_drop_t drop;
    int64_t count;
    sl_client_t client;
    sl_format_t format;
} settings_t;

static const sl_option_t options[] = {
    {{SL_FIELD("publish", sl_read_text, settings_t, publish), SL_PATH_RANGE},
     .argument = "EP",
     .help = "the daemon's PUB socket; alone, it gives only new plans"},
    {{SL_FIELD("control", sl_read_text, settings_t, control), SL_PATH_RANGE},
     .argument = "EP",
     .help = "the daemon's control socket, to catch up from; alone, it is polled"},
    {{SL_FIELD("after", sl_read_int64, settings_t, after), .max = SL_MAX_WHOLE},
     .argument = "SEQ",
     .help = "begin after this plan (default: the last that was acknowledged)"},
    {{SL_FIELD("ack", sl_read_bool, settings_t, ack)},
     .help = "acknowledge each plan as cut, once it is printed or in the folder"},
    {{SL_FIELD("exec", sl_read_text, settings_t, driver), SL_PATH_RANGE},
     .argument = "PROGRAM",
     .help = "give it each plan as JSON on standard input; exit 0 acknowledges as cut, others as rejected"},
    {{SL_FIELD("ptx", sl_read_text, settings_t, drop.folder), SL_PATH_RANGE},
     .argument = "DIR",
     .help = "put each plan into this folder, which a panel saw watches, whole and only once"},
    {{SL_FIELD("ptx-unit", sl_read_choice, settings_t, drop.settings.ptx_unit), .choices = sl_ptx_units},
     .argument = "UNIT",
     .help = SL_PTX_UNIT_HELP},
    {{SL_FIELD("count", sl_read_int64, settings_t, count), .min = 1, .max = SL_MAX_WHOLE},
     .argument = "N",
     .help = "stop after N plans"},
    {.field = {0}},
};

static const sl_command_t command = {
    .name = "sawline station",
    .summary =
        "Prints the plans for the saw NAME in order, and fetches those that it has missed. With neither\n"
        "--publish nor --control, they are " SL_DEFAULT_PUBLISH " and " SL_DEFAULT_CONTROL ".",
    .example = "sawline station --ack saw-1",
    .operand = {SL_FIELD("NAME", sl_read_station, settings_t, name), .required = true},
    .groups = {{options, 0},
               {sl_connection_options, offsetof(settings_t, client)},
               {sl_format_options, offsetof(settings_t, format)}},
};

/* The input is a file in memory: unlike a pipe, it is whole even if this process dies, and need not be read.
 * Returns 0 and the wait status, or an errno. */
static int run_program(const char *program, const char *line, const sigset_t *mask, int *status)
{
    const int input = memfd_create("plan", MFD_CLOEXEC);
    if (input < 0)
        return errno;
    posix_spawn_file_actions_t files;
    posix_spawnattr_t attributes;
    posix_spawn_file_actions_init(&files);
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigmask(&attributes, mask);
    /* A group of its own is out of Ctrl-C's reach. A session would make the saw's serial port its terminal.
     */
    posix_spawnattr_setpgroup(&attributes, 0);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETPGROUP);

    pid_t child = 0;
    int error = dprintf(input, "%s\n", line) < 0 || lseek(input, 0, SEEK_SET) < 0 ? errno : 0;
    if (!error)
        error = posix_spawn_file_actions_adddup2(&files, input, STDIN_FILENO);
    if (!error) /* standard output is for plans alone */
        error = posix_spawn_file_actions_adddup2(&files, STDERR_FILENO, STDOUT_FILENO);
    if (!error)
        error =
            posix_spawnp(&child, program, &files, &attributes, (char *[]){(char *)program, NULL}, environ);
    if (!error && waitpid(child, status, 0) < 0)
        error = errno;
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&files);
    close(input);
    return error;
}

/* A driver that did not run to its end has given no verdict on the board. Returns false after saying so. */
static bool ask_driver(const char *driver, sawline_message_t *plan, const sigset_t *mask,
                       sawline_result_t *out)
{
    const char *json = sawline_message_json(plan);
    const double seq = sawline_value_number(sawline_message_member(plan, "seq"));
    int status = 0;
    const int error = json ? run_program(driver, json, mask, &status) : ENOMEM;
    char why[128];
    if (error) {
        snprintf(why, sizeof why, "cannot be started: %s", strerror(error));
    } else if (WIFSIGNALED(status)) {
        snprintf(why, sizeof why, "died of signal %d (%s)", WTERMSIG(status), strsignal(WTERMSIG(status)));
    } else if (WEXITSTATUS(status) == EXIT_CANNOT_RUN || WEXITSTATUS(status) == EXIT_NOT_FOUND) {
        snprintf(why, sizeof why, "could not run something (exit status %d)", WEXITSTATUS(status));
    } else {
        *out = status == 0 ? SAWLINE_CUT : SAWLINE_REJECTED;
        if (*out == SAWLINE_REJECTED)
            sl_say("%s: %s rejected plan %.0f (exit status %d)", command.name, driver, seq,
                   WEXITSTATUS(status));
        return true;
    }
    sl_say("%s: %s %s; plan %.0f is not acknowledged", command.name, driver, why, seq);
    return false;
}

/* A request to stop waits for the driver and for one try at the ack, or the board would be cut again. */
static int drive(settings_t *settings, sawline_station_t *station, sawline_message_t *plan)
{
    sigset_t stops, usual;
    sigemptyset(&stops);
    sigaddset(&stops, SIGINT);
    sigaddset(&stops, SIGTERM);
    sigaddset(&stops, SIGHUP);
    sigaddset(&stops, SIGQUIT);
    sigaddset(&stops, SIGPIPE); /* Ctrl-C also ends whatever reads the log */
    pthread_sigmask(SIG_BLOCK, &stops, &usual);
    sawline_result_t result;
    const bool has_verdict = ask_driver(settings->driver, plan, &usual, &result);
    sawline_client_set_tries(&settings->client, 1);
    int error = has_verdict ? sawline_station_ack(station, plan, result) : 0;
    sawline_client_set_tries(&settings->client, 0);
    pthread_sigmask(SIG_SETMASK, &usual, NULL);

    if (!has_verdict)
        return EXIT_FAILURE;
    if (error == -EAGAIN || error == -EBUSY)
        error = sawline_station_ack(station, plan, result);
    return error ? sl_connection_complain(&settings->client, EXIT_FAILURE) : EXIT_SUCCESS;
}

static int serve_plan(settings_t *settings, sawline_station_t *station, sawline_message_t *plan)
{
    if (sl_print_answer(sl_message_bytes(plan), settings->format) < 0)
        return EXIT_FAILURE;
    const int error = settings->drop.folder ? sl_drop_add(&settings->drop, sl_message_bytes(plan)) : 0;
    if (error && error != -EINVAL)
        return EXIT_FAILURE;
    if (settings->driver && !error)
        return drive(settings, station, plan);
    /* A plan that the saw cannot be given is rejected, so that its pieces return to the order. */
    if ((settings->ack || settings->driver) &&
        sawline_station_ack(station, plan, error ? SAWLINE_REJECTED : SAWLINE_CUT) < 0)
        return sl_connection_complain(&settings->client, EXIT_FAILURE);
    return EXIT_SUCCESS;
}

static int serve(settings_t *settings, sawline_station_t *station)
{
    int status = EXIT_SUCCESS;
    for (int64_t served = 0; status == EXIT_SUCCESS && served < settings->count; served++) {
        sawline_message_t *plan;
        if (sawline_station_next(station, SAWLINE_FOREVER, &plan) < 0)
            return sl_connection_complain(&settings->client, EXIT_FAILURE);
        status = serve_plan(settings, station, plan);
        sawline_message_destroy(&plan);
    }
    return status;
}

static bool flags_agree(const settings_t *settings)
{
    const char *needs_control = settings->driver       ? "exec"
                                : settings->ack        ? "ack"
                                : settings->after >= 0 ? "after"
                                                       : NULL;
    if (settings->ack && settings->driver)
        sl_say("%s: --ack does not go with --exec, whose program decides", command.name);
    else if (needs_control && settings->publish && !settings->control)
        sl_say("%s: --%s needs --control", command.name, needs_control);
    else
        return true;
    return false;
}

int sl_station_main(int argc, char **argv, msgpack_zone *zone)
{
    settings_t settings = {.after = -1, .count = INT64_MAX};
    const int result = sl_connection_start(&command, argc, argv, &settings, &settings.client, zone);
    if (result != 0)
        return sl_exit_early(result);
    if (!flags_agree(&settings))
        return SL_EXIT_USAGE;
    if (settings.drop.folder && sl_drop_open(&settings.drop, settings.name) < 0) {
        sl_drop_close(&settings.drop);
        return SL_EXIT_USAGE;
    }
    signal(SIGCHLD, SIG_DFL); /* if it came ignored, a driver would leave no status */
    if (settings.driver) { /* it inherits these, or a terminal could suspend it for being in the background */
        signal(SIGTTOU, SIG_IGN);
        signal(SIGTTIN, SIG_IGN);
    }

    sawline_station_t *station = NULL;
    int error =
        sawline_station_new(&settings.client, settings.name, settings.control, settings.publish, &station);
    if (!error && settings.after >= 0)
        error = sawline_station_set_after(station, settings.after);
    const int status =
        error ? sl_connection_complain(&settings.client, SL_EXIT_USAGE) : serve(&settings, station);
    sawline_station_destroy(&station);
    sl_drop_close(&settings.drop);
    return status;
}
