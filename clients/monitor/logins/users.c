#include "clients/monitor/logins/users.h"

#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

#include "clients/shared/small_file.h"
#include "core/base/array.h"
#include "proto/codec/json.h"
#include "proto/codec/message.h"

const char *const sl_user_role_names[] = {
    [SL_USER_SAW] = "saw", [SL_USER_OBSERVER] = "observer", [SL_USER_OPERATOR] = "operator", NULL};

/* Reads a text into an array, for which the field's `max` leaves room. */
static int read_in_place(sl_read_fn *read, const sl_node_t *node, const sl_field_t *field, char *out)
{
    const char *text;
    const int error = read(node, field, &text);
    if (!error)
        memcpy(out, text, strlen(text) + 1);
    return error;
}

static int read_station(const sl_node_t *node, const sl_field_t *field, void *out)
{
    return read_in_place(sl_read_station, node, field, out);
}

static int read_hash(const sl_node_t *node, const sl_field_t *field, void *out)
{
    return read_in_place(sl_read_text, node, field, out);
}

int sl_read_user_name(const sl_node_t *node, const sl_field_t *field, void *out)
{
    (void)field;
    const int error =
        read_in_place(sl_read_text, node, &(sl_field_t){.min = 1, .max = SL_MAX_USER_NAME}, out);
    const char *name = out;
    if (!error && sl_utf8_prefix(name, strlen(name)) < strlen(name))
        return SL_BLAME(node, SL_INVALID_JOB, "must be UTF-8");
    while (!error && *name) {
        const uint32_t character = sl_utf8_next(&name);
        if (character <= ' ' || (character >= 0x7F && character <= 0xA0))
            return SL_BLAME(node, SL_INVALID_JOB, "must have no spaces or control characters");
    }
    return error;
}

static const sl_field_t fields[] = {
    {SL_FIELD("name", sl_read_user_name, sl_user_t, name), .required = true},
    {SL_FIELD("role", sl_read_choice, sl_user_t, role), .required = true, .choices = sl_user_role_names},
    {SL_FIELD("station", read_station, sl_user_t, station)},
    {SL_FIELD("hash", read_hash, sl_user_t, hash), .required = true, .min = 1,
     .max = crypto_pwhash_STRBYTES - 1},
    {0},
};

static int read_line(sl_bytes_t line, sl_users_t *users, sl_refusal_t *refusal)
{
    sl_writer_t message = {0};
    sl_node_t root;
    sl_user_t user = {0};
    int error = sl_json_to_msgpack(line, &message, refusal);
    if (!error)
        error = sl_message_open(sl_writer_bytes(&message), refusal, &root);
    if (!error) {
        error = sl_read_map(&root, &(sl_field_t){.members = fields}, &user);
        sl_message_close(&root);
    }
    sl_writer_reset(&message);
    if (error)
        return refusal->code == SL_MALFORMED ? SL_REFUSE(refusal, SL_MALFORMED, "", "is not a JSON object")
                                             : error;
    if ((user.role == SL_USER_SAW) != (*user.station != '\0'))
        return SL_REFUSE(refusal, SL_INVALID_JOB, "station",
                         *user.station ? "is only for a saw" : "is required of a saw");
    if (sl_users_find(users, user.name))
        return SL_REFUSE(refusal, SL_INVALID_JOB, "name", "is that of an earlier line");
    return SL_APPEND(users, user) ? 0 : SL_REFUSE_NO_MEMORY(refusal);
}

int sl_users_load(const char *path, sl_users_t *out, sl_refusal_t *refusal)
{
    sl_writer_t file = {0};
    sl_users_t users = {0};
    int error = sl_small_file_read(path, &file);
    if (error)
        sl_refusal_set(refusal, SL_STORAGE, "", "%s", strerror(-error));
    const char *text = file.buffer.data;
    for (int number = 1; !error && *text; number++) {
        const size_t size = strcspn(text, "\n");
        sl_refusal_t fault = {0};
        if (strspn(text, " \t\r") < size && read_line((sl_bytes_t){text, size}, &users, &fault) < 0)
            error = SL_REFUSE(refusal, fault.code, "", "line %d%s%s %s", number, *fault.field ? ": " : "",
                              fault.field, fault.message);
        text += size + (text[size] == '\n');
    }
    sl_writer_reset(&file);
    if (error)
        free(users.items);
    else
        *out = users;
    return error;
}

void sl_put_user(sl_writer_t *out, const sl_user_t *user)
{
    sl_put_text(out, "name", user->name);
    sl_put_text(out, "role", sl_user_role_names[user->role]);
    sl_put_text(out, "station", *user->station ? user->station : NULL);
}

static int write_line(int fd, const sl_user_t *user)
{
    sl_writer_t message = {0}, line = {0};
    sl_write_map_begin(&message);
    sl_put_user(&message, user);
    sl_put_text(&message, "hash", user->hash);
    sl_write_map_end(&message);
    int error = message.failed ? -ENOMEM : sl_msgpack_to_json(sl_writer_bytes(&message), &line);
    if (!error && dprintf(fd, "%.*s\n", (int)line.buffer.size, line.buffer.data) < 0)
        error = -errno;
    sl_writer_reset(&message);
    sl_writer_reset(&line);
    return error;
}

static int sync_folder(const char *path)
{
    const int fd = open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    const int error = fd < 0 || fsync(fd) < 0 ? -errno : 0;
    if (fd >= 0)
        close(fd);
    return error;
}

int sl_users_save(const sl_users_t *self, const char *path)
{
    char draft[PATH_MAX + sizeof ".XXXXXX"];
    snprintf(draft, sizeof draft, "%s.XXXXXX", path);
    const int fd = mkstemp(draft);
    if (fd < 0)
        return -errno;
    struct stat old;
    int error = stat(path, &old) == 0 &&
                        (fchown(fd, old.st_uid, old.st_gid) < 0 || fchmod(fd, old.st_mode & ACCESSPERMS) < 0)
                    ? -errno
                    : 0;
    for (size_t i = 0; !error && i < self->count; i++)
        error = write_line(fd, &self->items[i]);
    if (!error && (fsync(fd) < 0 || rename(draft, path) < 0))
        error = -errno;
    close(fd);
    if (error)
        unlink(draft);
    return error ? error : sync_folder(dirname(draft));
}

sl_user_t *sl_users_find(const sl_users_t *self, const char *name)
{
    for (size_t i = 0; i < self->count; i++)
        if (strcasecmp(self->items[i].name, name) == 0)
            return &self->items[i];
    return NULL;
}

int sl_user_set_password(sl_user_t *self, const char *password)
{
    return crypto_pwhash_str(self->hash, password, strlen(password), crypto_pwhash_OPSLIMIT_INTERACTIVE,
                             crypto_pwhash_MEMLIMIT_INTERACTIVE) == 0
               ? 0
               : -ENOMEM;
}

bool sl_user_has_password(const sl_user_t *self, const char *password)
{
    if (!self)
        sl_user_set_password(&(sl_user_t){0}, password);
    return self && crypto_pwhash_str_verify(self->hash, password, strlen(password)) == 0;
}
