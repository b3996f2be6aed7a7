/* Any text gets a refusal, or makes a message that survives the way to JSON and back. */
#include "proto/codec/json.h"
#include "tests/fuzz/support.h"

static void require_round_trip(sl_bytes_t message)
{
    sl_writer_t json = {0}, again = {0};
    sl_refusal_t refusal = {0};
    if (sl_msgpack_to_json(message, &json) == 0) { /* unless it is nested too deeply */
        REQUIRE(sl_json_to_msgpack(sl_writer_bytes(&json), &again, &refusal) == 0);
        REQUIRE(again.buffer.size == message.size &&
                memcmp(again.buffer.data, message.data, message.size) == 0);
    }
    sl_writer_reset(&json);
    sl_writer_reset(&again);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    sl_writer_t message = {0};
    sl_refusal_t refusal = {0};
    if (sl_json_to_msgpack((sl_bytes_t){(const char *)data, size}, &message, &refusal) < 0) {
        require_readable_refusal(&refusal);
    } else {
        require_round_trip(sl_writer_bytes(&message));
        sl_ticket_t *ticket = decode(sl_writer_bytes(&message));
        sl_ticket_destroy(&ticket);
    }
    sl_writer_reset(&message);
    return 0;
}
