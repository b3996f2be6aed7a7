#include "clients/shared/one_request.h"

#include <limits.h>

#include "clients/lib/request.h"

#define NOT_GIVEN INT_MIN

static void add_text(sl_writer_t *request, const char *key, const char *text)
{
    if (text) {
        sl_write_member(request, key);
        sl_write_text(request, text);
    }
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
