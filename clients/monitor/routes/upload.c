#include "clients/monitor/routes/upload.h"

#include "proto/codec/message.h"
#include "proto/codec/token.h"
#include "proto/cutlist/cutlist.h"
#include "proto/cutlist/text/words.h"
#include "proto/job/answer.h"

enum { MAX_SETTINGS = 128 };

typedef struct {
    struct {
        const char *key;
        sl_bytes_t value;
    } items[MAX_SETTINGS];
    size_t count;
    bool has_more;
} settings_t;

/* The file's own name does not matter, since a workbook is told by its content. */
static enum MHD_Result gather(void *context, enum MHD_ValueKind kind, const char *key, size_t key_size,
                              const char *value, size_t value_size)
{
    (void)kind, (void)key_size;
    settings_t *self = context;
    for (const char *const *own =
             (const char *const[]){"", "cutlist", "replace", "afresh", "request_id", "version", "file", NULL};
         *own; own++)
        if (strcmp(key, *own) == 0)
            return MHD_YES;
    self->has_more = self->count == MAX_SETTINGS;
    if (self->has_more)
        return MHD_NO;
    self->items[self->count].key = key;
    self->items[self->count++].value = (sl_bytes_t){value, value_size};
    return MHD_YES;
}

static size_t count_key(const settings_t *self, const char *key, size_t end)
{
    size_t count = 0;
    for (size_t i = 0; i < end; i++)
        count += strcmp(self->items[i].key, key) == 0;
    return count;
}

/* The values of a key that is repeated become an array. */
static void write_settings(const settings_t *self, sl_writer_t *out)
{
    sl_write_map_begin(out);
    for (size_t first = 0; first < self->count; first++) {
        const char *key = self->items[first].key;
        if (count_key(self, key, first) > 0)
            continue;
        const size_t count = count_key(self, key, self->count);
        sl_write_key(out, key);
        if (count > 1)
            sl_write_array(out, count);
        for (size_t i = first; i < self->count; i++)
            if (strcmp(self->items[i].key, key) == 0)
                msgpack_pack_str_with_body(SL_PACKER(out), self->items[i].value.data,
                                           self->items[i].value.size);
    }
    sl_write_map_end(out);
}

static void pass_flag(const sl_exchange_t *exchange, const char *name, sl_writer_t *request)
{
    const char *value = sl_exchange_argument(exchange, name);
    sl_write_member(request, name);
    sl_write_bool(request, value && strcmp(value, "yes") == 0);
}

bool sl_upload_take(sl_exchange_t *exchange, sl_writer_t *request)
{
    settings_t settings = {0};
    MHD_get_connection_values_n(exchange->connection, MHD_GET_ARGUMENT_KIND, gather, &settings);
    if (settings.has_more)
        return sl_exchange_refuse(exchange, MHD_HTTP_BAD_REQUEST, sl_code_name(SL_TOO_LARGE),
                                  "There may be at most %d settings.", MAX_SETTINGS);
    sl_bytes_t name = {0}; /* with any NUL in it, for the daemon to refuse */
    MHD_lookup_connection_value_n(exchange->connection, MHD_GET_ARGUMENT_KIND, "cutlist", strlen("cutlist"),
                                  &name.data, &name.size);
    const char *version = sl_exchange_argument(exchange, "version");
    const sl_bytes_t content = sl_writer_bytes(&exchange->content);
    sl_write_member(request, "cutlist");
    msgpack_pack_str_with_body(SL_PACKER(request), name.data, name.size);
    pass_flag(exchange, "replace", request);
    pass_flag(exchange, "afresh", request);
    sl_write_member(request, "request_id");
    sl_write_text(request, sl_exchange_argument(exchange, "request_id"));
    if (version) {
        sl_write_member(request, "version");
        sl_write_int(request,
                     *version && !version[strspn(version, "0123456789")] ? strtoll(version, NULL, 10) : -1);
    }
    sl_write_member(request, "settings");
    write_settings(&settings, request);
    sl_write_member(request, "content");
    msgpack_pack_bin_with_body(SL_PACKER(request), content.data, content.size);
    return true;
}

static const char *unit_of_line(sl_bytes_t status)
{
    const msgpack_object unit = sl_token_member(status, "unit");
    return unit.type == MSGPACK_OBJECT_STR ? sl_unit_named(unit.via.str.ptr, unit.via.str.size) : NULL;
}

static int read_list(sl_bytes_t content, sl_bytes_t request, const char *unit, sl_writer_t *report,
                     sl_refusal_t *refusal)
{
    sl_node_t root;
    int error = sl_message_open(request, refusal, &root);
    if (error)
        return error;
    const sl_node_t given = sl_node_member(&root, "settings");
    sl_cutlist_settings_t settings = {0};
    sl_cutlist_t *list = NULL;
    error = sl_message_vet(&root);
    if (!error)
        error = sl_read_cutlist_settings(&given, NULL, &settings);
    sl_cutlist_settings_override(&settings, &(sl_cutlist_settings_t){.unit = unit});
    if (!error)
        error = sl_cutlist_read(content, &settings, &list, refusal, report);
    sl_cutlist_destroy(&list);
    sl_message_close(&root);
    return error;
}

void sl_upload_preview(const sl_site_t *site, sl_exchange_t *exchange, const sl_writer_t *request)
{
    sl_writer_t reply = {0};
    sl_refusal_t refusal = {0};
    sl_glance_t glance = sl_view_glance(site->view, true);
    const sl_bytes_t status = sl_writer_bytes(&glance.status);
    const char *name = sl_exchange_argument(exchange, "cutlist");
    const int error = request->failed
                          ? SL_REFUSE_NO_MEMORY(&refusal)
                          : read_list(sl_writer_bytes(&exchange->content), sl_writer_bytes(request),
                                      unit_of_line(status), &reply, &refusal);
    sl_write_member(&reply, "ok");
    sl_write_bool(&reply, !error);
    if (error) {
        sl_write_error(&reply, &refusal);
        exchange->status = error == -ENOMEM ? MHD_HTTP_SERVICE_UNAVAILABLE : MHD_HTTP_BAD_REQUEST;
    }
    sl_write_member(&reply, "exists");
    sl_write_bool(&reply, name && sl_token_find(sl_token_find(status, "orders"), name).size > 0);
    sl_writer_reset(&glance.status);
    sl_exchange_answer(exchange, &reply);
}
