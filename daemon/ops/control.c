#include "daemon/ops/control.h"

#include "daemon/base/log.h"
#include "daemon/ops/table.h"
#include "proto/codec/message.h"
#include "proto/codec/token.h"

/* About what a request and a short reply take up in memory. */
#define WEIGHT_OF_A_REQUEST 1024

/* The arguments go with the message. */
static int read_arguments(const sl_handler_t *handler, const sl_node_t *message, void **out)
{
    if (!handler->fields)
        return 0;
    *out = msgpack_zone_malloc(message->zone, handler->size);
    if (!*out)
        return SL_REFUSE_NO_MEMORY(message->refusal);
    memcpy(*out, handler->defaults, handler->size);
    return sl_read_known(message, handler->fields, *out);
}

/* The very text that the handler will get as `station`, or NULL. */
static const char *station_in(const sl_handler_t *handler, const void *arguments)
{
    const char *station = NULL;
    for (const sl_field_t *field = handler->fields; arguments && field->name; field++)
        if (field->read == sl_read_text && strcmp(field->name, "station") == 0)
            memcpy(&station, (const char *)arguments + field->offset, sizeof station);
    return station;
}

static int dispatch(sl_call_t *call, const sl_peer_t *sender, const sl_node_t *message)
{
    const sl_op_t *op = sl_op_find(message);
    int error = op && op->handler->vets_message ? 0 : sl_message_vet(message);
    if (error)
        return error;
    if (!op) {
        const sl_node_t name = sl_node_member(message, "op");
        return SL_BLAME(&name, SL_UNKNOWN_OP,
                        sl_node_is_absent(&name) ? "is required" : "is not an operation");
    }

    /* The fields are read for a sender who may be refused only if the answer depends on the station. */
    void *arguments = NULL;
    if (op->roles & SL_OWN_SAW || sl_op_allows(op, sender, NULL))
        error = read_arguments(op->handler, message, &arguments);
    if (error)
        return error;
    const char *station = station_in(op->handler, arguments);
    if (!sl_op_allows(op, sender, station))
        return sl_peer_forbid(sender, op->action, call->refusal);
    call->is_from_own_saw = station && sl_peer_acts_as(sender, SL_SAW, station);
    return op->handler->serve(call, arguments);
}

/* Returns 0 once the request is answered or handed on. */
static int serve(sl_call_t *call, const sl_peer_t *sender, sl_node_t *message, sl_bytes_t bytes)
{
    sl_refusal_t *refusal = call->refusal;
    int error = sender ? sl_message_check_size(bytes.size, refusal) : sl_peer_forbid(NULL, "ask", refusal);
    if (!error)
        error = sl_request_weigh(&call->request, WEIGHT_OF_A_REQUEST, refusal);
    if (!error)
        error = sl_message_open(bytes, refusal, message);
    if (error)
        return error;
    call->message = message;
    error = dispatch(call, sender, message);
    sl_message_close(message);
    return error;
}

void sl_control_shed(const sl_control_t *self, zmsg_t **message)
{
    zframe_t *body;
    sl_request_t request = sl_request_open(self->socket, message, &body);
    zframe_destroy(&body);
    sl_request_refuse(
        &request, &(sl_refusal_t){.code = SL_BUSY, .message = "requests come faster than they can be read"});
}

void sl_control_serve(const sl_control_t *self, sl_inbound_t *inbound)
{
    sl_node_t message;
    sl_refusal_t refusal = {0};
    sl_call_t call = {.context = &self->ops, .refusal = &refusal, .arrival = inbound->arrival};
    const sl_peer_t *sender = sl_auth_identify(self->auth, inbound->message);
    const sl_bytes_t bytes = sl_payload(inbound->message);
    zframe_t *body;
    call.request = sl_request_open(self->socket, &inbound->message, &body);
    if (serve(&call, sender, &message, bytes) < 0) {
        const msgpack_object op = sl_token_member(bytes, "op");
        if (op.type == MSGPACK_OBJECT_STR && sl_str_equals(op.via.str, "submit"))
            sl_refusal_rate_add(&self->ops.counters->refusal_rate, &refusal, sl_now());
        if (refusal.code == SL_FORBIDDEN && sl_log_has_room())
            SL_LOG_WARNING("refused a request (forbidden): %s", refusal.message);
        sl_request_refuse(&call.request, &refusal);
    }
    zframe_destroy(&body);
}
