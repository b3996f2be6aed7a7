/* `withdraw`: takes an order off the line. Its files go to the archive, and the journal keeps its progress.
 */
#include "daemon/ops/folder_request.h"
#include "daemon/orders/cutlist_folder.h"

typedef struct {
    const char *cutlist;
    int64_t version;
} arguments_t;

static const arguments_t defaults = {.version = SL_ANY_VERSION};
static const sl_field_t fields[] = {
    {SL_FIELD("cutlist", sl_read_list_name, arguments_t, cutlist), .required = true, .min = 1,
     .max = SL_MAX_NAME},
    SL_VERSION_FIELD(arguments_t),
    {0},
};

static int withdraw(sl_edit_t *edit)
{
    return sl_cutlist_folder_withdraw(edit->editor->path, edit->revision.change->name,
                                      edit->revision.was_active, &edit->refusal);
}

static int serve(sl_call_t *call, const void *arguments)
{
    const arguments_t *given = arguments;
    return sl_folder_request_submit(
        call, sl_cutlist_change_new(given->cutlist, ""),
        (sl_folder_request_t){.edit = {.write = withdraw, .version = given->version}});
}

const sl_handler_t sl_withdraw_handler = {SL_ARGUMENTS(fields, defaults), .serve = serve};
