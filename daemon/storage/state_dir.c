#include "daemon/storage/state_dir.h"

#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "daemon/base/clock.h"
#include "daemon/base/log.h"
#include "daemon/journal/schema.h"
#include "daemon/journal/upgrade/upgrade.h"

#define SMALLEST_DATABASE 512
#define WAIT_FOR_THE_CHECK (3 * SL_SECOND)

/* Like mkdir -p, and each new name survives a power cut. Returns the open folder, or a negative errno. */
static int make_folder(const char *path)
{
    const int flags = O_RDONLY | O_DIRECTORY | O_CLOEXEC;
    int folder = open(path, flags);
    if (folder >= 0 || errno != ENOENT)
        return folder >= 0 ? folder : -errno;

    char parent_path[PATH_MAX];
    snprintf(parent_path, sizeof parent_path, "%s", path);
    const char *parent_name = dirname(parent_path);
    const int parent = strcmp(parent_name, path) == 0 ? -ENOENT : make_folder(parent_name);
    if (parent < 0)
        return parent;
    if ((mkdir(path, 0750) < 0 && errno != EEXIST) || fsync(parent) < 0 || (folder = open(path, flags)) < 0)
        folder = -errno;
    close(parent);
    return folder;
}

static int lock_folder(sl_state_dir_t *self, const char *path)
{
    self->lock_fd = make_folder(path);
    int error = self->lock_fd < 0 ? self->lock_fd : 0;
    if (!error && (flock(self->lock_fd, LOCK_EX | LOCK_NB) < 0 || access(path, W_OK) < 0))
        error = -errno;
    if (error == -EWOULDBLOCK) {
        SL_LOG_ERROR("%s is in use by another sawlined; stop that one, or give each its own state-dir", path);
        return SL_JOURNAL_REFUSED;
    }
    if (error)
        SL_LOG_ERROR("state-dir: cannot use %s: %s", path, strerror(-error));
    return error;
}

static off_t size_of(int folder, const char *name)
{
    struct stat file;
    return fstatat(folder, name, &file, 0) == 0 ? file.st_size : 0;
}

/* SQLite would take such a file for a new one, and delete the log beside it. */
static bool is_stump(int folder)
{
    const off_t size = size_of(folder, SL_JOURNAL_FILE);
    return size < SMALLEST_DATABASE && size + size_of(folder, SL_JOURNAL_FILE "-wal") > 0;
}

static int refuse_as_damaged(const char *file, const char *cause)
{
    SL_LOG_ERROR("%s is damaged (%s); restore a backup, or move the folder aside to "
                 "start with an empty journal",
                 file, cause);
    return SL_JOURNAL_REFUSED;
}

static int judge(const char *file, sl_fault_t fault)
{
    if (fault.code == SQLITE_CORRUPT || fault.code == SQLITE_NOTADB || fault.code == SQLITE_ERROR)
        return refuse_as_damaged(file, fault.text);
    if (fault.code)
        SL_LOG_ERROR("cannot open the journal %s: %s", file, fault.text);
    return fault.code ? -EIO : 0;
}

static int examine(sl_store_t *store, const char *file, int64_t *version)
{
    *version = sl_schema_version(store);
    if (*version > SL_FORMAT_VERSION) {
        SL_LOG_ERROR(
            "%s has format %lld, newer than this sawlined's %d, and was left as it is; run the newer "
            "version again, or restore a backup from before the upgrade",
            file, (long long)*version, SL_FORMAT_VERSION);
        return SL_JOURNAL_REFUSED;
    }
    return judge(file, sl_store_settle(store));
}

/* An upgrade waits for the whole check, so that the older version can still open a journal that fails it. */
static int check(sl_state_dir_t *self, bool is_upgrade)
{
    const int error = sl_integrity_new(self->file, &self->integrity);
    const int64_t deadline = is_upgrade ? SL_NEVER : sl_now() + WAIT_FOR_THE_CHECK;
    return error ? error : judge(self->file, sl_integrity_wait(self->integrity, deadline));
}

static int open_journal(sl_state_dir_t *self)
{
    int64_t version;
    self->store = sl_store_new(self->file);
    int error = self->store ? examine(self->store, self->file, &version) : -ENOMEM;
    if (!error && version > 0)
        error = check(self, version < SL_FORMAT_VERSION);
    if (error)
        return error;
    sl_store_adopt(self->store);
    if (version < SL_FORMAT_VERSION)
        sl_upgrade(self->store, version);
    error = judge(self->file, sl_store_settle(self->store));
    /* A daemon that was killed may have left its last commit written but not synced. */
    sl_store_checkpoint(self->store, true);
    return error;
}

int sl_state_dir_open(sl_state_dir_t *self, const char *path)
{
    *self = (sl_state_dir_t){.lock_fd = -1};
    if (!path) {
        SL_LOG_WARNING("no state-dir: the journal is temporary, so jobs, plans and seq are LOST at exit");
        return open_journal(self);
    }
    const int error = lock_folder(self, path);
    if (error)
        return error;
    /* The ./ keeps SQLite from reading a name that starts with file: as a URI. */
    snprintf(self->file, sizeof self->file, "%s%s/" SL_JOURNAL_FILE, *path == '/' ? "" : "./", path);
    return is_stump(self->lock_fd) ? refuse_as_damaged(self->file, "missing or cut short")
                                   : open_journal(self);
}

int sl_state_dir_tend(sl_state_dir_t *self)
{
    return self->integrity ? judge(self->file, sl_integrity_wait(self->integrity, 0)) : 0;
}

void sl_state_dir_close(sl_state_dir_t *self)
{
    sl_integrity_stop(self->integrity);
    sl_store_destroy(&self->store);
    sl_integrity_destroy(&self->integrity);
    if (self->lock_fd >= 0)
        close(self->lock_fd);
    self->lock_fd = -1;
}
