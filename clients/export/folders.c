#include "clients/export/folders.h"

#include <limits.h>
#include <unistd.h>

#include "clients/export/file_name.h"
#include "clients/shared/folder.h"
#include "proto/codec/message.h"

/* A daemon's plans may come for ever, and it keeps their ids apart itself. */
enum { MOST_IDS_FROM_A_DAEMON = 100000 };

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

static int complain(const char *command, const char *path, int error)
{
    sl_say("%s: %s: %s", command, path, strerror(error));
    return -EIO;
}

int sl_folders_make(const sl_folders_t *self, const char *command)
{
    for (int i = 0; i < SL_EXPORT_FORMAT_COUNT; i++) {
        const int error = self->paths[i] ? sl_folder_make(self->paths[i]) : 0;
        if (error)
            return complain(command, self->paths[i], -error);
    }
    return 0;
}

static int save(const char *path, const sl_writer_t *content, const char *command)
{
    FILE *file = fopen(path, "wbe");
    if (!file)
        return complain(command, path, errno);
    const size_t size = content->buffer.size;
    const bool written = size == 0 || fwrite(content->buffer.data, 1, size, file) == size;
    return fclose(file) == 0 && written ? 0 : complain(command, path, errno);
}

static int save_as(const sl_folders_t *self, int format, const sl_decoded_plan_t *plan, const char *command)
{
    char number[16] = "", path[PATH_MAX + sizeof(sl_file_name_t) + 1];
    if (self->settings.copy > 1)
        snprintf(number, sizeof number, "~%d", self->settings.copy);
    snprintf(path, sizeof path, "%s/%s", self->paths[format],
             sl_file_name("", plan->id, number, &sl_export_formats[format]).text);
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

/* Returns how many boards have had the id, with this one. A board that was planned again is the same board.
 */
static int count_copy(sl_folders_t *self, const sl_decoded_plan_t *plan)
{
    if (!self->copies)
        self->copies = zhashx_new();
    if (plan->seq > 0 && zhashx_size(self->copies) >= MOST_IDS_FROM_A_DAEMON)
        zhashx_purge(self->copies);
    const intptr_t copy = (intptr_t)zhashx_lookup(self->copies, plan->id) + (plan->attempt <= 1);
    zhashx_update(self->copies, plan->id, (void *)copy); /* NOLINT(performance-no-int-to-ptr) */
    return (int)copy;
}

/* One format's refusal does not keep the plan from the others. */
static int save_all(sl_folders_t *self, const sl_decoded_plan_t *plan, const char *command)
{
    self->settings.copy = count_copy(self, plan);
    if (self->settings.copy > 1)
        sl_say("%s: an earlier board had the id %s too, so this one's files end in ~%d", command, plan->id,
               self->settings.copy);
    int worst = 0;
    for (int i = 0; (worst == 0 || worst == -EINVAL) && i < SL_EXPORT_FORMAT_COUNT; i++) {
        const int error = self->paths[i] ? save_as(self, i, plan, command) : 0;
        worst = error ? error : worst;
    }
    return worst;
}

int sl_folders_add(sl_folders_t *self, sl_bytes_t message, const char *command)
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

void sl_folders_close(sl_folders_t *self)
{
    zhashx_destroy(&self->copies);
}
