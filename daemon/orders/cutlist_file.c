#include "daemon/orders/cutlist_file.h"

#include <fcntl.h>
#include <strings.h>
#include <unistd.h>

sl_cutlist_change_t *sl_cutlist_change_new(const char *name, const char *fault)
{
    sl_cutlist_change_t *self = calloc(1, sizeof *self);
    if (self) {
        snprintf(self->name, sizeof self->name, "%s", name);
        snprintf(self->fault, sizeof self->fault, "%s", fault);
    }
    return self;
}

void sl_cutlist_change_destroy(sl_cutlist_change_t **self)
{
    if (!*self)
        return;
    sl_writer_reset(&(*self)->content);
    sl_writer_reset(&(*self)->side_file);
    free(*self);
    *self = NULL;
}

bool sl_file_list_name(const char *file, char name[SL_MAX_NAME + 1], sl_file_kind_t *kind)
{
    static const char *const suffixes[] = {
        [SL_FILE_CSV] = ".csv", [SL_FILE_WORKBOOK] = ".xlsx", [SL_FILE_SIDE] = SL_SIDE_FILE_SUFFIX};
    const char *suffix = strrchr(file, '.');
    if (!suffix || *file == '.' || *file == '~')
        return false;
    for (*kind = 0; strcasecmp(suffix, suffixes[*kind]) != 0;)
        if (++*kind == SL_FILE_KINDS)
            return false;
    const size_t size = (size_t)(suffix - file);
    snprintf(name, SL_MAX_NAME + 1, "%.*s", (int)size, file);
    sl_utf8_mend(name); /* the name goes into messages */
    return true;
}

bool sl_file_is_unchanged(const struct stat *before, const struct stat *now)
{
    return before->st_dev == now->st_dev && before->st_ino == now->st_ino &&
           before->st_size == now->st_size && before->st_mtim.tv_sec == now->st_mtim.tv_sec &&
           before->st_mtim.tv_nsec == now->st_mtim.tv_nsec && before->st_ctim.tv_sec == now->st_ctim.tv_sec &&
           before->st_ctim.tv_nsec == now->st_ctim.tv_nsec;
}

/* Stops a little past the limit, for the parser to refuse. */
static int read_content(int fd, const struct stat *seen, sl_writer_t *content)
{
    char block[1 << 14];
    ssize_t size = 0;
    while (content->buffer.size <= SL_MAX_CUTLIST_BYTES && !content->failed &&
           (size = read(fd, block, sizeof block)) > 0)
        sl_write_raw(content, block, (size_t)size);
    struct stat now;
    if (size < 0 || fstat(fd, &now) < 0)
        return -errno;
    if (!sl_file_is_unchanged(seen, &now))
        return -EAGAIN;
    return content->failed ? -ENOMEM : 0;
}

/* Returns as sl_files_read does. */
static int load(int folder_fd, const sl_file_t *file, sl_writer_t *content, char fault[SL_MAX_FILE_FAULT],
                const char *opening)
{
    if (file->seen.st_mode && !S_ISREG(file->seen.st_mode)) {
        snprintf(fault, SL_MAX_FILE_FAULT, "%sis not a regular file", opening);
        return 0;
    }
    const int fd = openat(folder_fd, file->name, O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
    const int error = fd < 0 ? -errno : read_content(fd, &file->seen, content);
    if (fd >= 0)
        close(fd);
    if (error)
        snprintf(fault, SL_MAX_FILE_FAULT, "%scannot be read: %s", opening, strerror(-error));
    return error;
}

int sl_files_read(int folder_fd, const sl_file_t *const files[SL_FILE_KINDS], sl_cutlist_change_t *change)
{
    const sl_file_t *side = files[SL_FILE_SIDE],
                    *file = files[files[SL_FILE_CSV] ? SL_FILE_CSV : SL_FILE_WORKBOOK];
    int error = side ? load(folder_fd, side, &change->side_file, change->fault, "its .ini file ") : 0;
    if (!*change->fault)
        error = load(folder_fd, file, &change->content, change->fault, "");
    change->has_list = !*change->fault;
    change->hides_workbook = files[SL_FILE_CSV] && files[SL_FILE_WORKBOOK];
    change->since_ns = (int64_t)file->seen.st_ctim.tv_sec * 1000000000 + file->seen.st_ctim.tv_nsec;
    return error;
}
