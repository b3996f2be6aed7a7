/* A list and its side file cannot change at one stroke. So the list leaves first and arrives last, and is
 * never there with another's settings. The gap is far shorter than the watch needs to believe that a file has
 * gone. */
#include "daemon/orders/cutlist_folder.h"

#include <dirent.h>
#include <fcntl.h>
#include <limits.h>
#include <time.h>
#include <unistd.h>

#include "core/base/array.h"

#define ARCHIVE "archive"

typedef struct {
    char text[NAME_MAX + 1];
} file_name_t;

/* The folder, and what it has of one list. */
typedef struct {
    DIR *folder;
    int fd;
    const char *name;
    struct {
        file_name_t *items;
        size_t count, capacity;
    } files;           /* the side files come last */
    size_t list_count; /* of the others */
    int archive_fd;    /* of archive/NAME/TIME, or -1 */
    size_t archived;   /* how many of the files are there */
} place_t;

static file_name_t file_name(const char *prefix, const char *name, const char *suffix)
{
    file_name_t file;
    snprintf(file.text, sizeof file.text, "%s%s%s", prefix, name, suffix);
    return file;
}

static int gather(place_t *self, sl_file_kind_t wanted)
{
    rewinddir(self->folder);
    for (const struct dirent *entry; (errno = 0, entry = readdir(self->folder));) {
        char name[SL_MAX_NAME + 1];
        sl_file_kind_t kind;
        if (sl_file_list_name(entry->d_name, name, &kind) && kind == wanted &&
            strcmp(name, self->name) == 0 && !SL_APPEND(&self->files, file_name("", entry->d_name, "")))
            return -ENOMEM;
    }
    return -errno;
}

/* It is to be closed either way. */
static int open_place(place_t *self, const char *path, const char *name)
{
    *self = (place_t){.folder = opendir(path), .name = name, .archive_fd = -1};
    if (!self->folder)
        return -errno;
    self->fd = dirfd(self->folder);
    /* A workbook leaves first, or it would be the list once the CSV file has left. */
    int error = gather(self, SL_FILE_WORKBOOK);
    if (!error)
        error = gather(self, SL_FILE_CSV);
    self->list_count = self->files.count;
    return error ? error : gather(self, SL_FILE_SIDE);
}

static void close_place(place_t *self)
{
    if (self->folder)
        closedir(self->folder);
    if (self->archive_fd >= 0)
        close(self->archive_fd);
    free(self->files.items);
}

/* The archive */

/* Returns the descriptor of a subfolder, which is on disk, or a negative errno. */
static int enter(int parent_fd, const char *name, bool must_be_new)
{
    if (mkdirat(parent_fd, name, ACCESSPERMS) < 0 ? errno != EEXIST || must_be_new : fsync(parent_fd) < 0)
        return -errno;
    const int fd = openat(parent_fd, name, O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
    return fd < 0 ? -errno : fd;
}

static int enter_new_by_time(int parent_fd)
{
    char name[64];
    struct tm now;
    const size_t size =
        strftime(name, sizeof name, "%Y-%m-%dT%H%M%S", localtime_r(&(time_t){time(NULL)}, &now));
    int fd;
    for (int number = 2; (fd = enter(parent_fd, name, true)) == -EEXIST; number++)
        snprintf(name + size, sizeof name - size, "-%d", number);
    return fd;
}

static int open_archive(place_t *self)
{
    const int all_fd = enter(self->fd, ARCHIVE, false);
    if (all_fd < 0)
        return all_fd;
    const int list_fd = enter(all_fd, self->name, false);
    close(all_fd);
    if (list_fd < 0)
        return list_fd;
    const int fd = enter_new_by_time(list_fd);
    close(list_fd);
    self->archive_fd = SL_MAX(fd, -1);
    return SL_MIN(fd, 0);
}

static int archive(place_t *self)
{
    int error = open_archive(self);
    while (!error && self->archived < self->files.count) {
        const char *file = self->files.items[self->archived].text;
        error = renameat(self->fd, file, self->archive_fd, file) < 0 ? -errno : 0;
        self->archived += !error;
    }
    return error;
}

static void restore(place_t *self)
{
    while (self->archived > 0) {
        const char *file = self->files.items[--self->archived].text;
        renameat(self->archive_fd, file, self->fd, file);
    }
}

static int sync_place(const place_t *self)
{
    return (self->archive_fd >= 0 && fsync(self->archive_fd) < 0) || fsync(self->fd) < 0 ? -errno : 0;
}

static int refuse_storage(int error, sl_refusal_t *refusal)
{
    return SL_REFUSE(refusal, SL_STORAGE, "", "the cut-list folder cannot be written: %s", strerror(-error));
}

int sl_cutlist_folder_withdraw(const char *path, const char *name, bool is_active, sl_refusal_t *refusal)
{
    place_t self;
    int error = open_place(&self, path, name);
    const bool is_there = self.list_count > 0 || is_active;
    char kept[sizeof ARCHIVE "/" + SL_MAX_NAME];
    snprintf(kept, sizeof kept, ARCHIVE "/%s", name);
    const bool is_unknown = !error && !is_there && faccessat(self.fd, kept, F_OK, 0) < 0;
    if (!error && is_there && (error = archive(&self)))
        restore(&self);
    if (!error)
        error = sync_place(&self);
    close_place(&self);
    if (is_unknown)
        return SL_REFUSE(refusal, SL_UNKNOWN_CUTLIST, "cutlist", "\"%s\" is not a cut list of this line",
                         name);
    return error ? refuse_storage(error, refusal) : is_there;
}

/* A new list */

static bool holds(const place_t *self, size_t file, sl_bytes_t content)
{
    const int fd =
        openat(self->fd, self->files.items[file].text, O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
    if (fd < 0)
        return false;
    char block[1 << 14];
    size_t same = 0;
    ssize_t size;
    while ((size = read(fd, block, sizeof block)) > 0 && same + (size_t)size <= content.size &&
           memcmp(block, content.data + same, (size_t)size) == 0)
        same += (size_t)size;
    close(fd);
    return size == 0 && same == content.size;
}

static bool has_already(const place_t *self, const sl_cutlist_change_t *list)
{
    return self->list_count == 1 && holds(self, 0, sl_writer_bytes(&list->content)) &&
           (self->files.count == 1
                ? list->side_file.buffer.size == 0
                : self->files.count == 2 && holds(self, 1, sl_writer_bytes(&list->side_file)));
}

/* One that a crash has left behind is replaced. */
static int write_draft(const place_t *self, const char *file, sl_bytes_t content)
{
    unlinkat(self->fd, file, 0);
    const int fd = openat(self->fd, file, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, DEFFILEMODE);
    if (fd < 0)
        return -errno;
    ssize_t size = 0;
    for (size_t done = 0; done < content.size && size >= 0; done += (size_t)size)
        size = write(fd, content.data + done, content.size - done);
    const int error = size < 0 || fsync(fd) < 0 ? -errno : 0;
    close(fd);
    return error;
}

/* The name may be in use after all, on a file system that ignores case. */
static int publish(const place_t *self, const char *draft, const char *file)
{
    if (fstatat(self->fd, file, &(struct stat){0}, AT_SYMLINK_NOFOLLOW) == 0)
        return -EEXIST;
    return renameat(self->fd, draft, self->fd, file) < 0 ? -errno : 0;
}

static int install(place_t *self, const sl_cutlist_change_t *list, const char *suffix)
{
    const file_name_t draft = file_name(".", self->name, ".list.new"),
                      file = file_name("", self->name, suffix),
                      side_draft = file_name(".", self->name, ".side.new"),
                      side_file = file_name("", self->name, SL_SIDE_FILE_SUFFIX);
    const bool has_side_file = list->side_file.buffer.size > 0;
    int error = write_draft(self, draft.text, sl_writer_bytes(&list->content));
    if (!error && has_side_file)
        error = write_draft(self, side_draft.text, sl_writer_bytes(&list->side_file));
    if (!error && self->files.count > 0)
        error = archive(self);
    if (!error && has_side_file)
        error = publish(self, side_draft.text, side_file.text);
    if (!error && (error = publish(self, draft.text, file.text)) && has_side_file)
        unlinkat(self->fd, side_file.text, 0);
    if (error) {
        restore(self);
        unlinkat(self->fd, draft.text, 0);
        unlinkat(self->fd, side_draft.text, 0);
    }
    return error;
}

int sl_cutlist_folder_put(const char *path, const sl_cutlist_change_t *list, const char *suffix,
                          bool is_active, bool may_replace, sl_refusal_t *refusal)
{
    place_t self;
    int error = open_place(&self, path, list->name);
    const bool is_new = !error && !has_already(&self, list);
    if (is_new)
        error = (self.list_count > 0 || is_active) && !may_replace ? -EEXIST : install(&self, list, suffix);
    if (!error)
        error = sync_place(&self);
    close_place(&self);
    if (error == -EEXIST)
        return SL_REFUSE(refusal, SL_CONFLICT, "cutlist",
                         "\"%s\" is the name of a different list; choose another, or replace that one",
                         list->name);
    return error ? refuse_storage(error, refusal) : is_new;
}
