#include "clients/export/ptx/drop.h"

#include <fcntl.h>
#include <inttypes.h>
#include <limits.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "clients/export/file_name.h"
#include "clients/shared/folder.h"
#include "proto/codec/message.h"

#define COMMAND "sawline station"
#define SUBFOLDER ".sawline"
#define PTX (&sl_export_formats[sl_export_ptx_index])

enum { RETRY_S = 1 };

typedef struct {
    char text[PATH_MAX + sizeof(sl_file_name_t) + 128];
} path_t;

/* This station's file of that kind in the subfolder. Paths are looked up anew, since a share may come and go.
 */
static path_t own_file(const sl_drop_t *self, const char *kind)
{
    path_t path;
    snprintf(path.text, sizeof path.text, "%s/" SUBFOLDER "/%s.%s", self->folder, self->station, kind);
    return path;
}

static path_t folder_path(const sl_drop_t *self, const char *name)
{
    path_t path;
    snprintf(path.text, sizeof path.text, "%s/%s", self->folder, name);
    return path;
}

static int sync_folder(const sl_drop_t *self, const char *name)
{
    return sl_folder_sync(folder_path(self, name).text);
}

/* A new file, so that a link which someone left in the shared folder is not written through. */
static int write_synced(const sl_drop_t *self, const path_t *path, sl_bytes_t bytes)
{
    unlink(path->text);
    FILE *file = fopen(path->text, "wxe");
    if (!file)
        return -errno;
    int error =
        fwrite(bytes.data, 1, bytes.size, file) != bytes.size || fflush(file) != 0 || fsync(fileno(file)) < 0
            ? -errno
            : 0;
    if (fclose(file) != 0 && !error)
        error = -errno;
    return error ? error : sync_folder(self, SUBFOLDER);
}

static int record(sl_drop_t *self, const sl_decoded_plan_t *plan)
{
    const int64_t latest = SL_MAX(plan->planned_unix_ms, self->last.planned_unix_ms);
    char text[48];
    const int size = snprintf(text, sizeof text, "%" PRId64 " %" PRId64 "\n", plan->seq, latest);
    const path_t fresh = own_file(self, "next"), path = own_file(self, "last");
    const int error = write_synced(self, &fresh, (sl_bytes_t){text, (size_t)size});
    if (error)
        return error;
    if (rename(fresh.text, path.text) < 0)
        return -errno;
    self->last.seq = plan->seq;
    self->last.planned_unix_ms = latest;
    return 0;
}

static bool is_on_record(const sl_drop_t *self, const sl_decoded_plan_t *plan)
{
    return plan->seq <= self->last.seq && plan->planned_unix_ms <= self->last.planned_unix_ms;
}

/* Does the steps that are still to do. Returns 1 if it has moved the file into the folder, 0 if that was done
 * before, or a negative errno. */
static int try_to_drop(sl_drop_t *self, const sl_decoded_plan_t *plan, sl_bytes_t content)
{
    char kind[32], number[32];
    snprintf(kind, sizeof kind, "%" PRId64 ".part", plan->seq);
    snprintf(number, sizeof number, "%08" PRId64 "-", plan->seq);
    const path_t part = own_file(self, kind),
                 path = folder_path(self, sl_file_name(number, plan->id, "", PTX).text);

    int error = 0;
    if (!is_on_record(self, plan)) {
        error = write_synced(self, &part, content);
        error = error ? error : record(self, plan);
    }
    if (error || plan->seq != self->last.seq)
        return error;
    error = sync_folder(self, SUBFOLDER);
    if (error)
        return error;
    const bool has_moved = rename(part.text, path.text) == 0;
    if (!has_moved && errno != ENOENT)
        return -errno;
    /* If the file was missing because the whole share is, this fails too. */
    error = sync_folder(self, SUBFOLDER);
    error = error ? error : sync_folder(self, ".");
    return error ? error : has_moved;
}

static void drop(sl_drop_t *self, const sl_decoded_plan_t *plan, sl_bytes_t content)
{
    int result, trouble = 0;
    while ((result = try_to_drop(self, plan, content)) < 0) {
        if (result != trouble)
            sl_say(COMMAND ": %s: %s; plan %" PRId64 " waits", self->folder, strerror(-result), plan->seq);
        trouble = result;
        sleep(RETRY_S);
    }
    if (trouble)
        sl_say(COMMAND ": %s can be written again", self->folder);
    else if (result == 0)
        sl_say(COMMAND ": plan %" PRId64 " went into %s before, and is not repeated", plan->seq,
               self->folder);
}

static int export_plan(sl_drop_t *self, const sl_decoded_plan_t *plan, sl_refusal_t *refusal)
{
    if (plan->may_shave && plan->kerf[SL_X] + plan->kerf[SL_Y] > 0 && !self->has_warned) {
        sl_say(COMMAND
               ": PTX cannot take less than a kerf before a piece, so some boards may get no file; add "
               "shave_before_piece = false to [station %s] in the daemon's configuration",
               self->station);
        self->has_warned = true;
    }
    if (plan->pieces.count == 0 && plan->cut_count == 0) {
        sl_say(COMMAND ": plan %" PRId64 " (%s) has nothing to cut, and gets no file", plan->seq, plan->id);
        return 0;
    }
    sl_writer_t content = {0};
    const int error = sl_export_write(PTX, plan, &self->settings, &content, refusal);
    if (error)
        sl_say(COMMAND ": plan %" PRId64 " (%s) gets no file: %s", plan->seq, plan->id, refusal->message);
    else
        drop(self, plan, sl_writer_bytes(&content));
    sl_writer_reset(&content);
    return error;
}

int sl_drop_add(sl_drop_t *self, sl_bytes_t message)
{
    sl_refusal_t refusal = {0};
    sl_node_t root;
    sl_decoded_plan_t plan;
    if (sl_message_open(message, &refusal, &root) == 0) {
        const bool is_plan = sl_plan_decode(&root, &plan) == 0;
        const int error = is_plan ? export_plan(self, &plan, &refusal) : 0;
        sl_message_close(&root);
        if (is_plan)
            return error;
    }
    sl_say(COMMAND ": not a plan: %s %s", refusal.field, refusal.message);
    return -EBADMSG;
}

static int complain(const path_t *path, const char *why)
{
    sl_say(COMMAND ": %s: %s", path->text, why);
    return -EIO;
}

static int read_record(sl_drop_t *self)
{
    const path_t path = own_file(self, "last");
    FILE *file = fopen(path.text, "re");
    if (!file)
        return errno == ENOENT ? 0 : complain(&path, strerror(errno));
    char text[48] = "", *end = text;
    if (fgets(text, sizeof text, file)) {
        self->last.seq = strtoll(text, &end, 10);
        self->last.planned_unix_ms = strtoll(end, &end, 10);
    }
    fclose(file);
    return self->last.seq > 0 && *end == '\n'
               ? 0
               : complain(&path,
                          "is damaged; delete it, and give --after the last plan that the saw has had");
}

/* The folder itself is not made: if it is missing or cannot be written, its share is not mounted yet. */
static void await_folder(sl_drop_t *self, const path_t *lock)
{
    const path_t subfolder = folder_path(self, SUBFOLDER);
    int trouble = 0;
    while ((mkdir(subfolder.text, 0777) < 0 && errno != EEXIST) ||
           (self->lock = open(lock->text, O_RDWR | O_CREAT | O_NOFOLLOW | O_CLOEXEC, 0666)) < 0) {
        const int error = errno;
        if (error != trouble)
            sl_say(COMMAND ": %s: %s; waiting until it is mounted or made, and can be written", self->folder,
                   strerror(error));
        trouble = error;
        sleep(RETRY_S);
    }
    if (trouble)
        sl_say(COMMAND ": %s can be written now", self->folder);
}

int sl_drop_open(sl_drop_t *self, const char *station)
{
    self->station = station;
    const path_t lock = own_file(self, "lock");
    await_folder(self, &lock);
    if (flock(self->lock, LOCK_EX | LOCK_NB) < 0 && errno == EWOULDBLOCK) /* a share may have no locks */
        return complain(&lock, "another sawline station feeds this saw");
    return read_record(self);
}

void sl_drop_close(sl_drop_t *self)
{
    if (self->station)
        close(self->lock);
    self->station = NULL;
}
