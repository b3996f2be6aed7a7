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

typedef struct {
    sl_folder_request_t request;
    sl_new_cutlist_t list;
} put_t;

/* The settings are read back from the side file, so the list is judged just as the watch will find it. */
static int put(sl_folder_request_t *request)
{
    sl_new_cutlist_t *list = &((put_t *)request)->list;
    sl_cutlist_change_t *change = request->change;
    sl_refusal_t *refusal = &request->refusal;
    sl_cutlist_settings_t settings = {0};
    int error = sl_cutlist_settings_parse(list->side_file, &settings, request->zone, refusal);
    if (!error)
        error = sl_cutlist_change_read(change, list->content, &settings, NULL, refusal);
    if (error)
        return error;
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    change->since_ns = now.tv_sec * SL_SECOND + now.tv_nsec;
    list->suffix = change->list->sheet ? ".xlsx" : ".csv";
    return sl_cutlist_folder_put(request->path, list, refusal);
}

/* It has no data if memory is short. */
static sl_bytes_t copy_of(sl_bytes_t bytes, msgpack_zone *zone)
{
    return (sl_bytes_t){sl_zone_text(zone, bytes.size > 0 ? bytes.data : "", bytes.size), bytes.size};
}

static int serve(sl_call_t *call, const void *arguments)
{
    const arguments_t *given = arguments;
    sl_folder_request_t *request;
    const int error = sl_folder_request_new(call, given->cutlist, sizeof(put_t), &request);
    if (error)
        return error;
    sl_writer_t side_file = {0};
    sl_cutlist_settings_write_file(&side_file, &given->settings);
    sl_new_cutlist_t *list = &((put_t *)request)->list;
    *list = (sl_new_cutlist_t){.name = request->change->name,
                               .content = copy_of(given->content, request->zone),
                               .side_file = copy_of(sl_writer_bytes(&side_file), request->zone),
                               .is_missing = request->is_missing,
                               .may_replace = given->replace};
    const bool is_whole = !side_file.failed && list->content.data && list->side_file.data;
    sl_writer_reset(&side_file);
    if (!is_whole) {
        sl_folder_request_destroy(&request);
        return SL_REFUSE_NO_MEMORY(call->refusal);
    }
    request->run = put;
    sl_folder_request_submit(request);
    return 0;
}

const sl_handler_t sl_put_cutlist_handler = {SL_ARGUMENTS(fields, defaults), .serve = serve};
