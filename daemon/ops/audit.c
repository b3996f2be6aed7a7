#include "daemon/ops/audit.h"

#include "daemon/base/log.h"
#include "proto/codec/json.h"

/* As JSON, whose quotes keep a user's text from passing for more of the entry. A file's bytes are left out.
 */
static sl_writer_t fields_of(const sl_handler_t *handler, const sl_node_t *message)
{
    sl_writer_t fields = {0}, json = {0};
    sl_write_map_begin(&fields);
    for (const sl_field_t *field = handler->fields; field && field->name; field++) {
        const sl_node_t member = sl_node_member(message, field->name);
        if (!sl_node_is_absent(&member) && strcmp(field->name, "content") != 0) {
            sl_write_key(&fields, field->name);
            msgpack_pack_object(SL_PACKER(&fields), member.value);
        }
    }
    sl_write_map_end(&fields);
    if (fields.failed || sl_msgpack_to_json(sl_writer_bytes(&fields), &json) < 0)
        sl_writer_reset(&json);
    sl_writer_reset(&fields);
    return json;
}

/* This does not ask whether the log has room, or a flood of refusals could hide an action. */
void sl_audit_request(const sl_op_t *op, const sl_node_t *message, const sl_peer_t *sender,
                      const sl_peer_t *user, const char *station)
{
    char title[SL_MAX_PEER_TITLE];
    const bool has_both = user && sender->name;
    sl_writer_t fields = fields_of(op->handler, message);
    sl_log(LOG_INFO, NULL, station, "the %s %s asks%s%s: %s %.*s", user ? "user" : "key",
           sl_peer_title(user ? user : sender, title), has_both ? " through the key " : "",
           has_both ? sender->name : "", op->name, (int)fields.buffer.size,
           fields.buffer.data ? fields.buffer.data : "");
    sl_writer_reset(&fields);
}
