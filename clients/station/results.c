#include "clients/station/results.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "clients/shared/folder.h"
#include "proto/codec/text.h"

typedef struct {
    char text[PATH_MAX + 128];
} path_t;

/* A journal that was replaced gives out the same numbers again, but at later times. */
static path_t path_of(const sl_results_t *self, const sawline_message_t *plan, sawline_result_t result)
{
    path_t path;
    snprintf(path.text, sizeof path.text, "%s/%s-%.0f-%.0f.%s", self->folder,
             sawline_value_text(sawline_message_member(plan, "station")),
             sawline_value_number(sawline_message_member(plan, "seq")),
             sawline_value_number(sawline_message_member(plan, "planned_unix_ms")),
             result == SAWLINE_CUT ? "cut" : "rejected");
    return path;
}

static void warn(const sl_results_t *self, int error)
{
    sl_say(
        "sawline station: %s: %s; a board may be cut twice if this stops while the daemon is away, so give "
        "a --state-dir that can be written",
        self->folder, strerror(-error));
}

static const char *variable(const char *name)
{
    const char *value = getenv(name);
    return value && *value ? value : NULL;
}

void sl_results_open(sl_results_t *self, const char *given)
{
    const char *service = variable("STATE_DIRECTORY"), *user = variable("XDG_STATE_HOME"),
               *home = variable("HOME");
    if (given)
        snprintf(self->folder, sizeof self->folder, "%s", given);
    else if (service)
        snprintf(self->folder, sizeof self->folder, "%.*s", (int)strcspn(service, ":"), service);
    else if (user)
        snprintf(self->folder, sizeof self->folder, "%s/sawline", user);
    else
        snprintf(self->folder, sizeof self->folder, "%s/.local/state/sawline", home ? home : ".");
    int error = sl_folder_make(self->folder);
    if (!error && access(self->folder, W_OK) < 0)
        error = -errno;
    if (error)
        warn(self, error);
}

void sl_results_keep(const sl_results_t *self, const sawline_message_t *plan, sawline_result_t result)
{
    const int file = open(path_of(self, plan, result).text, O_WRONLY | O_CREAT | O_CLOEXEC, 0666);
    const int error = file < 0 || fsync(file) < 0 ? -errno : sl_folder_sync(self->folder);
    if (file >= 0)
        close(file);
    if (error)
        warn(self, error);
}

bool sl_results_find(const sl_results_t *self, const sawline_message_t *plan, sawline_result_t *out)
{
    for (*out = SAWLINE_CUT; *out <= SAWLINE_REJECTED; ++*out)
        if (access(path_of(self, plan, *out).text, F_OK) == 0)
            return true;
    return false;
}

void sl_results_forget(const sl_results_t *self, const sawline_message_t *plan, sawline_result_t result)
{
    unlink(path_of(self, plan, result).text);
}
