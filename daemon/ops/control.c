#include "daemon/ops/control.h"

#include "daemon/base/log.h"
#include "daemon/ops/audit.h"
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

/* The station of a saw, or NULL. */
static const char *station_of(const sl_peer_t *peer)
{
    return peer && peer->role == SL_SAW ? peer->station : NULL;
}

/* The user is NULL if the sender asks for itself. */
static int admit(sl_call_t *call, const sl_op_t *op, const sl_peer_t *sender, const sl_peer_t *user)
{
    const char *own = station_of(sender), *users = station_of(user);
    if (own && users && strcmp(own, users) != 0)
        return sl_peer_forbid(sender, "act for another saw", call->refusal);

    /* The fields are read for a sender who may be refused only if the answer depends on the station. */
    void *arguments = NULL;
    if (op->roles & SL_OWN_SAW || !sl_op_find_barred(op, sender, user, NULL)) {
        const int error = read_arguments(op->handler, call->message, &arguments);
        if (error)
            return error;
    }
    const char *station = station_in(op->handler, arguments);
    const sl_peer_t *barred = sl_op_find_barred(op, sender, user, station);
    if (barred)
        return sl_peer_forbid(barred, op->action, call->refusal);

    static const sl_op_t for_the_saw = {.roles = SL_OWN_SAW};
    call->is_from_own_saw = !sl_op_find_barred(&for_the_saw, sender, user, station);
    call->only_station = own ? own : users;
    call->who = user ? user->name : sender->name ? sender->name : "";
    if (sl_op_changes_line(op) && (user || sender->role == SL_OPERATOR))
        sl_audit_request(op, call->message, sender, user, station);
    return op->handler->serve(call, arguments);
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

    const sl_node_t behalf = sl_node_member(message, "on_behalf_of");
    if (sl_node_is_absent(&behalf))
        return admit(call, op, sender, NULL);
    sl_peer_t user;
    error = sl_message_vet(&behalf);
    if (!error)
        error = sl_peer_read_user(&behalf, &user);
    return error ? error : admit(call, op, sender, &user);
}

/* Returns 0 once the request is answered or handed on. */
static int serve(sl_call_t *call, const sl_peer_t *sender, sl_node_t *message, sl_bytes_t bytes)
{
    sl_refusal_t *refusal = call->refusal;
    if (!sender)
        return sl_peer_forbid(NULL, "ask", refusal);
    int error = sl_message_check_size(bytes.size, refusal);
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
