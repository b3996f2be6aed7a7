/* `put_cutlist`: reads a cut list, writes it into the folder, and makes it active. `compare_cutlist` only
 * says what that would do to the order of its name. */
#include "daemon/base/clock.h"
#include "daemon/ops/folder_request.h"
#include "daemon/orders/cutlist_folder.h"
#include "daemon/status/order_status.h"

/* Leaves room for a suffix in a file's name. */
enum { MAX_NEW_NAME = 200 };

typedef struct {
    const char *cutlist;
    sl_bytes_t content;
    sl_cutlist_settings_t settings;
    bool replace, afresh;
    const char *request_id; /* or NULL */
    int64_t version;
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

static const arguments_t defaults = {.version = SL_ANY_VERSION};
static const sl_field_t fields[] = {
    {SL_FIELD("cutlist", read_new_name, arguments_t, cutlist), .required = true, .min = 1,
     .max = MAX_NEW_NAME},
    {SL_FIELD("content", read_content, arguments_t, content), .required = true},
    {SL_FIELD("replace", sl_read_bool, arguments_t, replace)},
    {SL_FIELD("settings", sl_read_cutlist_settings, arguments_t, settings)},
    {SL_FIELD("afresh", sl_read_bool, arguments_t, afresh)},
    {SL_FIELD("request_id", sl_read_id, arguments_t, request_id), .min = 1, .max = SL_MAX_ID},
    SL_VERSION_FIELD(arguments_t),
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
static sl_cutlist_change_t *change_of(const arguments_t *given)
{
    sl_cutlist_change_t *change = sl_cutlist_change_new(given->cutlist, "");
    if (change) {
        struct timespec now;
        clock_gettime(CLOCK_REALTIME, &now);
        change->since_ns = now.tv_sec * SL_SECOND + now.tv_nsec;
        change->has_list = true;
        sl_write_raw(&change->content, given->content.data, given->content.size);
        sl_cutlist_settings_write_file(&change->side_file, &given->settings);
    }
    return change;
}

static int serve(sl_call_t *call, const void *arguments)
{
    const arguments_t *given = arguments;
    sl_folder_request_t draft = {
        .edit = {.write = put, .version = given->version, .revision.is_afresh = given->afresh},
        .may_replace = given->replace};
    snprintf(draft.edit.revision.request_id, SL_MAX_ID + 1, "%s", given->request_id ? given->request_id : "");
    return sl_folder_request_submit(call, change_of(given), draft);
}

const sl_handler_t sl_put_cutlist_handler = {SL_ARGUMENTS(fields, defaults), .serve = serve};

static void answer_comparison(sl_edit_t *edit)
{
    sl_request_t *request = &((sl_folder_request_t *)edit)->request;
    if (edit->outcome < 0) {
        sl_request_refuse(request, &edit->refusal);
        return;
    }
    sl_writer_t reply = sl_reply_start();
    sl_revision_write_status(&edit->revision, edit->editor->orders, &reply);
    sl_request_answer(request, &reply);
}

static int compare(sl_call_t *call, const void *arguments)
{
    const arguments_t *given = arguments;
    sl_cutlist_change_t *change = change_of(given);
    if (change)
        change->has_list = given->content.size > 0;
    return sl_folder_request_submit(
        call, change,
        (sl_folder_request_t){.edit = {.answer = answer_comparison, .revision.is_trial = true}});
}

const sl_handler_t sl_compare_cutlist_handler = {SL_ARGUMENTS(fields, defaults), .serve = compare};
