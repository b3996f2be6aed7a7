#include "clients/lib/request.h"

#include "proto/codec/token.h"

enum { FIRST_PAUSE_MS = 20, LONGEST_PAUSE_MS = 1000 };

sl_writer_t sl_request_new(const char *op)
{
    sl_writer_t request = {0};
    sl_write_member(&request, "op");
    sl_write_text(&request, op);
    return request;
}

void sl_request_add_id(sl_writer_t *request)
{
    zuuid_t *id = zuuid_new();
    sl_write_member(request, "request_id");
    sl_write_text(request, zuuid_str(id));
    zuuid_destroy(&id);
}

static msgpack_object_str text_in(sl_bytes_t map, const char *key)
{
    const msgpack_object member = sl_token_member(map, key);
    return (member.type == MSGPACK_OBJECT_STR ? member : sl_text_object("")).via.str;
}

/* Returns -EBUSY for a refusal that time may cure. */
static int judge(const sl_link_t *control, sl_bytes_t reply)
{
    const msgpack_object ok = sl_token_member(reply, "ok");
    if (ok.type != MSGPACK_OBJECT_BOOLEAN)
        return sl_link_fail(control, -EBADMSG, "what answers is not a Sawline daemon");
    if (ok.via.boolean)
        return 0;
    const sl_bytes_t error = sl_token_find(reply, "error");
    const msgpack_object_str code = text_in(error, "code"), field = text_in(error, "field"),
                             message = text_in(error, "message");
    const bool passes =
        sl_str_equals(code, sl_code_name(SL_BUSY)) || sl_str_equals(code, sl_code_name(SL_STORAGE));
    return sl_link_fail(control, passes ? -EBUSY : -EINVAL, "refused (%.*s): %.*s%s%.*s", (int)code.size,
                        code.ptr, (int)field.size, field.ptr, field.size ? " " : "", (int)message.size,
                        message.ptr);
}

static int try_once(sl_link_t *control, const sl_writer_t *request, sl_bytes_t *reply)
{
    if (request->failed)
        return sl_link_fail(control, -ENOMEM, "out of memory");
    int error = sl_link_send(control, sl_writer_bytes(request));
    if (!error)
        error = sl_link_receive(control, reply);
    return error ? error : judge(control, *reply);
}

int sl_request_make(sl_link_t *control, sl_writer_t *request, sl_bytes_t *reply)
{
    sl_client_t *client = sl_link_client(control);
    int error, noticed = 0, pause_ms = FIRST_PAUSE_MS;
    for (int64_t tries = 1;; tries++) {
        error = try_once(control, request, reply);
        const bool is_late = client->give_up_at && zclock_mono() >= client->give_up_at;
        if ((error != -EAGAIN && error != -EBUSY) || tries == client->tries || is_late)
            break;
        if (error != noticed)
            sl_client_notice(client, "%s; trying again", client->trouble);
        noticed = error;
        zclock_sleep(pause_ms);
        pause_ms = SL_MIN(2 * pause_ms, LONGEST_PAUSE_MS);
    }
    sl_writer_reset(request);
    return error;
}
