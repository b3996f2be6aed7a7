/* Any bytes get a refusal, or make a ticket whose plan can be read. */
#include "proto/codec/json.h"
#include "proto/codec/token.h"
#include "proto/job/answer.h"
#include "tests/fuzz/support.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const sl_bytes_t message = {(const char *)data, size};
    sl_ticket_t *ticket = decode(message);
    sl_writer_t json = {0};
    const bool prints = sl_msgpack_to_json(message, &json) == 0;
    sl_writer_reset(&json);
    sl_bytes_t rest = message;
    const sl_bytes_t id = sl_token_find(message, "id"), whole = sl_token_take_value(&rest);
    if (ticket) {
        REQUIRE(prints);
        REQUIRE(id.size > 0 && whole.size == size);
        sl_writer_t answer = {0};
        sl_write_plan(&answer, ticket, &(sl_plan_t){0});
        require_readable(&answer);
    }
    sl_ticket_destroy(&ticket);
    return 0;
}
