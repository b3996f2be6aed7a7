#include "clients/shared/one_request.h"

#include <limits.h>

#include "clients/lib/request.h"
#include "clients/shared/job_source.h"
#include "proto/codec/json.h"
#include "proto/codec/token.h"

#define NOT_GIVEN INT_MIN

static void add_text(sl_writer_t *request, const char *key, const char *text)
{
    if (text) {
        sl_write_member(request, key);
        sl_write_text(request, text);
    }
}

/* Returns false after saying why the file is no scan. */
static bool add_scan(sl_writer_t *request, const char *path, const char *id, const char *command)
{
    sl_job_source_t *source = NULL;
    sl_bytes_t json;
    sl_writer_t scan = {0};
    sl_refusal_t refusal = {.message = "holds no scan, which is a JSON object with defects"};
    int result = sl_job_source_new(path, &source);
    result = result < 0 ? result : sl_job_source_next(source, &json);
    const bool is_scan = result > 0 && sl_json_to_msgpack(json, &scan, &refusal) == 0 &&
                         sl_token_find(sl_writer_bytes(&scan), "defects").size > 0;
    for (const char *const *key = (const char *const[]){"board", "defects", NULL}; is_scan && *key; key++) {
        const sl_bytes_t value = sl_token_find(sl_writer_bytes(&scan), *key);
        if (value.size > 0)
            sl_write_member(request, *key);
        sl_write_raw(request, value.data, value.size);
    }
    const msgpack_object own_id = sl_token_member(sl_writer_bytes(&scan), "id");
    if (is_scan && own_id.type == MSGPACK_OBJECT_STR && !sl_str_equals(own_id.via.str, id))
        sl_say("%s: warning: %s has the id %.*s, and is taken as a scan of %s", command, path,
               (int)own_id.via.str.size, own_id.via.str.ptr, id);
    if (!is_scan)
        sl_say("%s: %s: %s", command, path, result < 0 ? strerror(-result) : refusal.message);
    sl_writer_reset(&scan);
    sl_job_source_destroy(&source);
    return is_scan;
}

static int ask(const sl_one_request_t *self, const sl_one_request_settings_t *settings, sl_link_t *link)
{
    sl_writer_t request = sl_request_new(self->op);
    add_text(&request, self->key, settings->name);
    add_text(&request, "station", settings->station);
    add_text(&request, "piece", settings->piece);
    if (settings->number != NOT_GIVEN) {
        sl_write_member(&request, self->number_key);
        sl_write_int(&request, settings->number);
    }
    if (self->needs_id)
        sl_request_add_id(&request);
    if (settings->scan && !add_scan(&request, settings->scan, settings->name, self->command.name)) {
        sl_writer_reset(&request);
        return SL_EXIT_USAGE;
    }
    sl_bytes_t reply;
    if (sl_request_make(link, &request, &reply) < 0)
        return sl_connection_complain(&settings->client, EXIT_FAILURE);
    if (!self->done || !sl_format_is_text(settings->format))
        return sl_print_reply(reply, settings->format) < 0 ? EXIT_FAILURE : EXIT_SUCCESS;
    sl_print_escaped(stdout, settings->name, strlen(settings->name));
    printf(" %s\n", self->done);
    return sl_print_flush(0) < 0 ? EXIT_FAILURE : EXIT_SUCCESS;
}

int sl_one_request_run(const sl_one_request_t *self, int argc, char **argv, msgpack_zone *zone)
{
    sl_one_request_settings_t settings = {.number = NOT_GIVEN, .client.tries = 1};
    const int result = sl_connection_start(&self->command, argc, argv, &settings, &settings.client, zone);
    if (result != 0)
        return sl_exit_early(result);
    sl_link_t *link;
    if (sl_link_new(&settings.client, ZMQ_REQ, settings.control, &link) < 0)
        return sl_connection_complain(&settings.client, SL_EXIT_USAGE);
    const int status = ask(self, &settings, link);
    sl_link_destroy(&link);
    return status;
}
