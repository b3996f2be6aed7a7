#include "daemon/orders/cutlist_file.h"

#include <fcntl.h>
#include <strings.h>
#include <unistd.h>

#include "core/base/array.h"
#include "proto/cutlist/snapshot.h"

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
    sl_cutlist_destroy(&(*self)->without_grain);
    sl_writer_reset(&(*self)->snapshot);
    free(*self);
    *self = NULL;
}

/* Returns false if memory is short. */
static bool read_without_grain(sl_cutlist_change_t *self, sl_bytes_t content, sl_cutlist_settings_t settings)
{
    const sl_cutlist_t *list = self->list;
    const char *heading = NULL;
    for (size_t i = 0; i < list->column_count; i++)
        if (list->columns[i].role && strcmp(list->columns[i].role, sl_column_role_name(SL_COLUMN_GRAIN)) == 0)
            heading = list->columns[i].heading;
    if (!heading || settings.ignored.count == SL_MAX_IGNORED)
        return true;
    settings.columns[SL_COLUMN_GRAIN] = NULL;
    settings.ignored.items[settings.ignored.count++] = heading;
    const int error = sl_cutlist_read(content, &settings, &self->without_grain, &(sl_refusal_t){0}, NULL);
    if (!error && self->without_grain->piece_count != list->piece_count)
        sl_cutlist_destroy(&self->without_grain);
    return error != -ENOMEM;
}

int sl_cutlist_change_read(sl_cutlist_change_t *self, sl_bytes_t content,
                           const sl_cutlist_settings_t *settings, const char *warning, sl_refusal_t *refusal)
{
    const int error = sl_cutlist_read(content, settings, &self->list, refusal, NULL);
    if (error)
        return error;
    const sl_remark_t remark = {.message = warning, .is_warning = true};
    self->snapshot.failed = warning && !SL_APPEND(&self->list->remarks, remark);
    sl_cutlist_write_snapshot(&self->snapshot, self->list);
    if (!self->snapshot.failed && read_without_grain(self, content, *settings))
        return 0;
    sl_cutlist_destroy(&self->list);
    return SL_REFUSE_NO_MEMORY(refusal);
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

/* Says why in the refusal if it has no content for the file. Returns as sl_files_read does. */
static int load(int folder_fd, const sl_file_t *file, sl_writer_t *content, sl_refusal_t *refusal)
{
    if (file->seen.st_mode && !S_ISREG(file->seen.st_mode)) {
        sl_refusal_set(refusal, SL_INVALID_JOB, "", "is not a regular file");
        return 0;
    }
    const int fd = openat(folder_fd, file->name, O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
    const int error = fd < 0 ? -errno : read_content(fd, &file->seen, content);
    if (fd >= 0)
        close(fd);
    if (error)
        sl_refusal_set(refusal, SL_INVALID_JOB, "", "cannot be read: %s", strerror(-error));
    return error;
}

static int passing_fault(int error)
{
    return error == -ENOMEM ? error : 0;
}

static void blame(sl_cutlist_change_t *change, const char *opening, const sl_refusal_t *refusal)
{
    if (*refusal->message)
        snprintf(change->fault, sizeof change->fault, "%.24s%s%s%s", opening, refusal->field,
                 *refusal->field ? " " : "", refusal->message);
}

static int read_settings(int folder_fd, const sl_file_t *file, sl_cutlist_settings_t *settings,
                         msgpack_zone *zone, sl_cutlist_change_t *change)
{
    sl_writer_t content = {0};
    sl_refusal_t refusal = {0};
    int error = load(folder_fd, file, &content, &refusal);
    if (!*refusal.message)
        error = passing_fault(sl_cutlist_settings_parse(sl_writer_bytes(&content), settings, zone, &refusal));
    blame(change, *refusal.field ? "its .ini file: " : "its .ini file ", &refusal);
    sl_writer_reset(&content);
    return error;
}

static int read_list(int folder_fd, const sl_file_t *const files[SL_FILE_KINDS],
                     const sl_cutlist_settings_t *settings, sl_cutlist_change_t *change)
{
    const sl_file_t *csv = files[SL_FILE_CSV], *workbook = files[SL_FILE_WORKBOOK];
    sl_writer_t content = {0};
    sl_refusal_t refusal = {0};
    const sl_file_t *file = csv ? csv : workbook;
    change->since_ns = (int64_t)file->seen.st_ctim.tv_sec * 1000000000 + file->seen.st_ctim.tv_nsec;
    int error = load(folder_fd, file, &content, &refusal);
    const char *warning =
        csv && workbook ? "is read from the CSV file, so the workbook of the same name is ignored" : NULL;
    if (!*refusal.message)
        error = passing_fault(
            sl_cutlist_change_read(change, sl_writer_bytes(&content), settings, warning, &refusal));
    blame(change, "", &refusal);
    sl_writer_reset(&content);
    return error;
}

int sl_files_read(int folder_fd, const sl_file_t *const files[SL_FILE_KINDS], sl_cutlist_change_t *change)
{
    msgpack_zone zone;
    if (!msgpack_zone_init(&zone, MSGPACK_ZONE_CHUNK_SIZE))
        return -EAGAIN;
    sl_cutlist_settings_t settings = {0};
    int error =
        files[SL_FILE_SIDE] ? read_settings(folder_fd, files[SL_FILE_SIDE], &settings, &zone, change) : 0;
    if (!*change->fault)
        error = read_list(folder_fd, files, &settings, change);
    msgpack_zone_destroy(&zone);
    return error;
}
