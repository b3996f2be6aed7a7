#include "daemon/orders/cutlist_file.h"

#include <fcntl.h>
#include <strings.h>
#include <unistd.h>

#include "proto/cutlist/snapshot.h"

#define SUFFIX ".csv"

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
    sl_cutlist_destroy(&(*self)->list);
    sl_writer_reset(&(*self)->snapshot);
    free(*self);
    *self = NULL;
}

bool sl_file_list_name(const char *file, char name[SL_MAX_NAME + 1])
{
    const char *suffix = strrchr(file, '.');
    if (!suffix || strcasecmp(suffix, SUFFIX) != 0 || *file == '.' || *file == '~')
        return false;
    const size_t size = (size_t)(suffix - file);
    snprintf(name, SL_MAX_NAME + 1, "%.*s", (int)size, file);
    for (size_t good; (good = sl_utf8_prefix(name, strlen(name))) < strlen(name);)
        name[good] = '?'; /* the name goes into messages */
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

/* Returns 0 or -ENOMEM. */
static int parse(sl_bytes_t content, sl_cutlist_change_t *change)
{
    sl_refusal_t refusal = {0};
    int error = sl_cutlist_parse(content, &change->list, &refusal);
    if (!error)
        sl_cutlist_write_snapshot(&change->snapshot, change->list);
    if (change->snapshot.failed) {
        sl_cutlist_destroy(&change->list);
        error = SL_REFUSE_NO_MEMORY(&refusal);
    }
    if (error)
        snprintf(change->fault, sizeof change->fault, "%s%s%s", refusal.field, *refusal.field ? " " : "",
                 refusal.message);
    return error == -ENOMEM ? error : 0;
}

int sl_file_read(int folder_fd, const char *file, const struct stat *seen, sl_cutlist_change_t *change)
{
    if (seen->st_mode && !S_ISREG(seen->st_mode)) {
        snprintf(change->fault, sizeof change->fault, "is not a regular file");
        return 0;
    }
    change->since_ns = (int64_t)seen->st_ctim.tv_sec * 1000000000 + seen->st_ctim.tv_nsec;
    const int fd = openat(folder_fd, file, O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
    sl_writer_t content = {0};
    int error = fd < 0 ? -errno : read_content(fd, seen, &content);
    if (fd >= 0)
        close(fd);
    if (error)
        snprintf(change->fault, sizeof change->fault, "cannot be read: %s", strerror(-error));
    else
        error = parse(sl_writer_bytes(&content), change);
    sl_writer_reset(&content);
    return error;
}
