#define _GNU_SOURCE /* NOLINT: for memfd_create */

#include "clients/station/driver.h"

#include <errno.h>
#include <spawn.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include "proto/codec/text.h"

#define COMMAND "sawline station"

/* How a shell or the dynamic loader says that a program could not be run. */
enum { EXIT_CANNOT_RUN = 126, EXIT_NOT_FOUND = 127 };

/* A long cut must not pass for a dead saw. Returns 0 or an errno. */
static int await_end(const sl_driver_t *self, pid_t child, int *status)
{
    const struct timespec period = {self->contact_ms / 1000, self->contact_ms % 1000 * 1000000L};
    sigset_t ended;
    sigemptyset(&ended);
    sigaddset(&ended, SIGCHLD);
    pid_t found;
    while ((found = waitpid(child, status, WNOHANG)) == 0)
        if (sigtimedwait(&ended, NULL, &period) < 0)
            sawline_station_keep_contact(self->station);
    return found < 0 ? errno : 0;
}

/* The input is a file in memory: unlike a pipe, it is whole even if this process dies, and need not be read.
 * Returns 0 and the wait status, or an errno. */
static int run_program(const sl_driver_t *self, const char *line, int *status)
{
    const int input = memfd_create("plan", MFD_CLOEXEC);
    if (input < 0)
        return errno;
    posix_spawn_file_actions_t files;
    posix_spawnattr_t attributes;
    posix_spawn_file_actions_init(&files);
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigmask(&attributes, &self->mask);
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
        error = posix_spawnp(&child, self->program, &files, &attributes,
                             (char *[]){(char *)self->program, NULL}, environ);
    if (!error)
        error = await_end(self, child, status);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&files);
    close(input);
    return error;
}

bool sl_driver_run(const sl_driver_t *self, sawline_message_t *plan, sawline_result_t *out)
{
    const char *json = sawline_message_json(plan);
    const double seq = sawline_value_number(sawline_message_member(plan, "seq"));
    int status = 0;
    const int error = json ? run_program(self, json, &status) : ENOMEM;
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
            sl_say(COMMAND ": %s rejected plan %.0f (exit status %d)", self->program, seq,
                   WEXITSTATUS(status));
        return true;
    }
    sl_say(COMMAND ": %s %s; plan %.0f is not acknowledged", self->program, why, seq);
    return false;
}
