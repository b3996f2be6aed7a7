#include "clients/export/folders.h"

#include <ctype.h>
#include <inttypes.h>
#include <limits.h>
#include <sys/stat.h>
#include <unistd.h>

#include "core/base/random.h"
#include "proto/codec/message.h"

enum { MAX_STEM = SL_STEM_SIZE - 24 };

#define OPTION(flag, extension, media_type, writer, purpose)                                                 \
    {{SL_FIELD(flag, sl_read_text, sl_folders_t, paths[writer##_index]), SL_PATH_RANGE},                     \
     .argument = "DIR",                                                                                      \
     .help = purpose " as DIR/ID." extension},

const sl_option_t sl_folder_options[] = {SL_EXPORT_FORMATS(OPTION){.field = {0}}};

bool sl_folders_are_wanted(const sl_folders_t *self)
{
    for (int i = 0; i < SL_EXPORT_FORMAT_COUNT; i++)
        if (self->paths[i])
            return true;
    return false;
}

static int complain(const char *command, const char *path)
{
    sl_say("%s: %s: %s", command, path, strerror(errno));
    return -EIO;
}

int sl_folders_make(const sl_folders_t *self, const char *command)
{
    for (int i = 0; i < SL_EXPORT_FORMAT_COUNT; i++) {
        if (!self->paths[i])
            continue;
        char path[PATH_MAX + 1];
        snprintf(path, sizeof path, "%s/", self->paths[i]);
        for (char *slash = path; (slash = strchr(slash + 1, '/'));) {
            *slash = '\0';
            if (mkdir(path, 0777) < 0 && errno != EEXIST)
                return complain(command, path);
            *slash = '/';
        }
        if (access(path, F_OK) < 0) /* with its closing slash, this fails for a file */
            return complain(command, path);
    }
    return 0;
}

void sl_file_stem(const char *id, char stem[SL_STEM_SIZE])
{
    size_t size = 0;
    uint64_t rest = 0;
    for (const unsigned char *at = (const unsigned char *)id; *at; at++) {
        if (size >= MAX_STEM && (rest != 0 || (*at & 0xc0) != 0x80))
            rest = sl_mix(rest + *at) | 1;
        else if (isalnum(*at) || *at >= 0x80 || *at == '_' || (size > 0 && strchr("-.", *at)))
            stem[size++] = (char)*at;
        else
            size += (size_t)snprintf(stem + size, 4, "%%%02X", *at);
    }
    stem[size] = '\0';
    if (rest != 0)
        snprintf(stem + size, 18, "~%016" PRIx64, rest);
}

static int save(const char *path, const sl_writer_t *content, const char *command)
{
    FILE *file = fopen(path, "wbe");
    if (!file)
        return complain(command, path);
    const size_t size = content->buffer.size;
    const bool written = size == 0 || fwrite(content->buffer.data, 1, size, file) == size;
    return fclose(file) == 0 && written ? 0 : complain(command, path);
}

static int save_as(const sl_folders_t *self, int format, const sl_decoded_plan_t *plan, const char *command)
{
    char stem[SL_STEM_SIZE], path[PATH_MAX + sizeof stem + 8];
    sl_file_stem(plan->id, stem);
    snprintf(path, sizeof path, "%s/%s.%s", self->paths[format], stem, sl_export_formats[format].extension);
    sl_writer_t content = {0};
    sl_refusal_t refusal = {0};
    int error = sl_export_write(&sl_export_formats[format], plan, &self->settings, &content, &refusal);
    if (error) {
        sl_say("%s: %s is not written: %s", command, path, refusal.message);
        unlink(path); /* an earlier plan's file would pass for this one's */
    } else {
        error = save(path, &content, command);
    }
    sl_writer_reset(&content);
    return error;
}

/* One format's refusal does not keep the plan from the others. */
static int save_all(const sl_folders_t *self, const sl_decoded_plan_t *plan, const char *command)
{
    int worst = 0;
    for (int i = 0; (worst == 0 || worst == -EINVAL) && i < SL_EXPORT_FORMAT_COUNT; i++) {
        const int error = self->paths[i] ? save_as(self, i, plan, command) : 0;
        worst = error ? error : worst;
    }
    return worst;
}

int sl_folders_add(const sl_folders_t *self, sl_bytes_t message, const char *command)
{
    if (!sl_folders_are_wanted(self))
        return 0;
    sl_refusal_t refusal = {0};
    sl_node_t root;
    sl_decoded_plan_t plan;
    int error = sl_message_open(message, &refusal, &root);
    if (!error) {
        error = sl_plan_decode(&root, &plan);
        error = error ? error : save_all(self, &plan, command);
        sl_message_close(&root);
    }
    if (*refusal.message)
        sl_say("%s: not a plan: %s%s%s", command, refusal.field, *refusal.field ? " " : "", refusal.message);
    return error;
}
