/* sawline settle: lists the plans that a saw left without an ack, or answers for them. */
#include "clients/commands/commands.h"
#include "clients/lib/request.h"
#include "clients/shared/connection.h"
#include "clients/shared/print.h"
#include "proto/codec/token.h"

enum { ONLY_LIST = -1 };

typedef struct {
    const char *station;
    int result;
    int64_t seq;
    bool all;
    const char *control;
    sl_client_t client;
    sl_format_t format;
} settings_t;

static const char *const results[] = {"cut", "rejected", NULL};

static const sl_option_t options[] = {
    {{SL_FIELD("as", sl_read_choice, settings_t, result), .choices = results},
     .argument = "RESULT",
     .help = "cut confirms their pieces, and rejected returns them to the order"},
    {{SL_FIELD("seq", sl_read_int64, settings_t, seq), .min = 1, .max = SL_MAX_WHOLE},
     .argument = "N",
     .help = "only this plan"},
    {{SL_FIELD("all", sl_read_bool, settings_t, all)},
     .help = "also the plans that the saw has not reached yet"},
    {.field = {0}},
};

static const sl_command_t command = {
    .name = "sawline settle",
    .summary =
        "Lists the plans that a saw skipped without an ack, whose pieces stay reserved. With --as, it\n"
        "acknowledges them in the saw's place.",
    .example = "sawline settle --as rejected saw-2",
    .operand = {SL_FIELD("STATION", sl_read_station, settings_t, station), .required = true},
    .groups = {{options, 0},
               {sl_control_options, offsetof(settings_t, control)},
               {sl_connection_options, offsetof(settings_t, client)},
               {sl_format_options, offsetof(settings_t, format)}},
};

static sl_writer_t request_of(const settings_t *settings)
{
    sl_writer_t request = sl_request_new("settle");
    sl_write_member(&request, "station");
    sl_write_text(&request, settings->station);
    sl_write_member(&request, "result");
    sl_write_text(&request, settings->result == ONLY_LIST ? NULL : results[settings->result]);
    sl_write_member(&request, "all");
    sl_write_bool(&request, settings->all);
    if (settings->seq) {
        sl_write_member(&request, "seq");
        sl_write_int(&request, settings->seq);
    }
    return request;
}

static int print_plans(const settings_t *settings, sl_bytes_t reply, bool has_more)
{
    if (!sl_format_is_text(settings->format))
        return sl_print_reply(reply, settings->format);
    sl_bytes_t rest = sl_token_find(reply, "plans");
    msgpack_object list;
    if (!sl_token_next(&rest, &list) || sl_token_items(&list) == 0)
        printf("%s has no such plan without an ack\n", settings->station);
    for (sl_bytes_t plan; (plan = sl_token_take_value(&rest)).size > 0;) {
        const msgpack_object id = sl_token_member(plan, "id");
        const msgpack_object_str board =
            (id.type == MSGPACK_OBJECT_STR ? id : sl_text_object("(no longer in the journal)")).via.str;
        printf("%s #%" PRIu64 "  ", settings->station, sl_token_member(plan, "seq").via.u64);
        sl_print_escaped(stdout, board.ptr, board.size);
        if (settings->result == ONLY_LIST)
            puts(": has no ack");
        else
            printf(": settled as %s\n", results[settings->result]);
    }
    if (has_more && settings->result == ONLY_LIST)
        puts("and more");
    return sl_print_flush(0);
}

static int settle(const settings_t *settings, sl_link_t *link)
{
    bool has_more;
    do {
        sl_writer_t request = request_of(settings);
        sl_bytes_t reply;
        if (sl_request_make(link, &request, &reply) < 0)
            return sl_connection_complain(&settings->client, EXIT_FAILURE);
        const msgpack_object more = sl_token_member(reply, "more");
        has_more = more.type == MSGPACK_OBJECT_BOOLEAN && more.via.boolean;
        if (print_plans(settings, reply, has_more) < 0)
            return EXIT_FAILURE;
    } while (has_more && settings->result != ONLY_LIST);
    return EXIT_SUCCESS;
}

int sl_settle_main(int argc, char **argv, msgpack_zone *zone)
{
    settings_t settings = {.result = ONLY_LIST, .client.tries = 1};
    const int result = sl_connection_start(&command, argc, argv, &settings, &settings.client, zone);
    if (result != 0)
        return sl_exit_early(result);
    sl_link_t *link;
    if (sl_link_new(&settings.client, ZMQ_REQ, settings.control, &link) < 0)
        return sl_connection_complain(&settings.client, SL_EXIT_USAGE);
    const int status = settle(&settings, link);
    sl_link_destroy(&link);
    return status;
}
