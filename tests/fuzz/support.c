#include "tests/fuzz/support.h"

#include "proto/codec/json.h"
#include "proto/codec/message.h"
#include "proto/cutlist/snapshot.h"
#include "proto/job/answer.h"

void fail(const char *broken_promise)
{
    sl_say("does not hold: %s", broken_promise);
    abort();
}

void require_readable(sl_writer_t *answer)
{
    sl_refusal_t refusal = {0};
    sl_node_t root;
    sl_writer_t json = {0};
    REQUIRE(sl_message_open(sl_writer_bytes(answer), &refusal, &root) == 0);
    REQUIRE(sl_message_vet(&root) == 0);
    REQUIRE(sl_msgpack_to_json(sl_writer_bytes(answer), &json) == 0);
    sl_message_close(&root);
    sl_writer_reset(&json);
    sl_writer_reset(answer);
}

void require_readable_refusal(const sl_refusal_t *refusal)
{
    REQUIRE(refusal->message[0] != '\0');
    REQUIRE(refusal->code != SL_BUSY); /* which would mean that an input had exhausted the memory */
    sl_writer_t answer = {0};
    sl_write_refusal(&answer, refusal);
    require_readable(&answer);
}

sl_ticket_t *decode(sl_bytes_t message)
{
    sl_ticket_t *ticket = NULL;
    sl_refusal_t refusal = {0};
    if (sl_ticket_decode(message, &SL_SEARCH_DEFAULTS, &ticket, &refusal) < 0 ||
        sl_ticket_fit(ticket, &(sl_saw_rules_t){0}, &refusal) < 0) {
        require_readable_refusal(&refusal);
        sl_ticket_destroy(&ticket);
    }
    return ticket;
}

void try_cutlist(sl_bytes_t file, const sl_cutlist_settings_t *settings)
{
    sl_cutlist_t *list = NULL;
    sl_refusal_t refusal = {0};
    sl_writer_t report = {0};
    const int error = sl_cutlist_read(file, settings, &list, &refusal, &report);
    require_readable(&report);
    if (error) {
        require_readable_refusal(&refusal);
        return;
    }
    for (size_t i = 0; i < list->rows.count; i++)
        for (size_t j = 0; j < i; j++)
            REQUIRE(strcmp(list->rows.items[i].piece.id, list->rows.items[j].piece.id) != 0);
    sl_writer_t snapshot = {0};
    sl_cutlist_write_snapshot(&snapshot, list);
    sl_cutlist_destroy(&list);
    REQUIRE(sl_cutlist_read_snapshot(sl_writer_bytes(&snapshot), &list, &refusal) == 0);
    sl_cutlist_destroy(&list);
    sl_writer_reset(&snapshot);
}
