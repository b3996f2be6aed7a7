/* `put_cutlist`: reads a cut list, writes it into the folder, and makes it active. */
#include "daemon/base/clock.h"
#include "daemon/ops/folder_request.h"
#include "daemon/orders/cutlist_folder.h"

/* Leaves room for a suffix in a file's name. */
enum { MAX_NEW_NAME = 200 };

typedef struct {
    const char *cutlist;
    sl_bytes_t content;
    sl_cutlist_settings_t settings;
    bool replace;
} arguments_t;

/* The folder is often shared with Windows, so the name has to suit that too. */
static int read_new_name(const sl_node_t *node, const sl_field_t *field, void *out)
{
    const int error = sl_read_list_name(node, field, out);
    if (error)
        return error;
    const char *name = *(const char **)out;
    if (*name == ' ' || strchr(" .", name[strlen(name) - 1]))
        return SL_BLAME(node, SL_INVALID_JOB, "must not start with a space, or end with a space or a dot");
    while (*name) {
        const uint32_t character = sl_utf8_next(&name);
        if (character < ' ' ||
            (character < 0x7F ? strchr("\\:*?\"<>|", (int)character) != NULL : character < 0xA0))
            return SL_BLAME(node, SL_INVALID_JOB,
                            "must hold no control character, and none of \\ : * ? \" < > |");
    }
    return 0;
}

static int read_content(const sl_node_t *node, const sl_field_t *field, void *out)
{
    (void)field;
    if (node->value.type == MSGPACK_OBJECT_BIN)
        *(sl_bytes_t *)out = (sl_bytes_t){node->value.via.bin.ptr, node->value.via.bin.size};
    else if (node->value.type == MSGPACK_OBJECT_STR)
        *(sl_bytes_t *)out = (sl_bytes_t){node->value.via.str.ptr, node->value.via.str.size};
    else
        return SL_BLAME(node, SL_INVALID_JOB, "must be a file's bytes, or text");
    return 0;
}

static const arguments_t defaults = {0};
static const sl_field_t fields[] = {
    {SL_FIELD("cutlist", read_new_name, arguments_t, cutlist), .required = true, .min = 1,
     .max = MAX_NEW_NAME},
    {SL_FIELD("content", read_content, arguments_t, content), .required = true},
    {SL_FIELD("replace", sl_read_bool, arguments_t, replace)},
    {SL_FIELD("settings", sl_read_cutlist_settings, arguments_t, settings)},
    {0},
};

static int put(sl_edit_t *edit)
{
    const sl_revision_t *revision = &edit->revision;
    const bool is_workbook = sl_is_workbook(sl_writer_bytes(&revision->change->content));
    return sl_cutlist_folder_put(edit->editor->path, revision->change, is_workbook ? ".xlsx" : ".csv",
                                 revision->was_active, ((sl_folder_request_t *)edit)->may_replace,
                                 &edit->refusal);
}

/* The settings go through a side file, so the list is judged just as the watch will find it. */
static int serve(sl_call_t *call, const void *arguments)
{
    const arguments_t *given = arguments;
    sl_cutlist_change_t *change = sl_cutlist_change_new(given->cutlist, "");
    if (change) {
        struct timespec now;
        clock_gettime(CLOCK_REALTIME, &now);
        change->since_ns = now.tv_sec * SL_SECOND + now.tv_nsec;
        change->has_list = true;
        sl_write_raw(&change->content, given->content.data, given->content.size);
        sl_cutlist_settings_write_file(&change->side_file, &given->settings);
    }
    return sl_folder_request_submit(call, change,
                                    (sl_folder_request_t){.edit.write = put, .may_replace = given->replace});
}

const sl_handler_t sl_put_cutlist_handler = {SL_ARGUMENTS(fields, defaults), .serve = serve};
