#include "daemon/ops/control.h"

#include "daemon/base/log.h"
#include "daemon/ops/lookup.h"
#include "daemon/ops/replan.h"
#include "daemon/ops/saw_requests.h"
#include "daemon/ops/settle.h"
#include "daemon/ops/steering.h"
#include "daemon/steps/intake.h"
#include "proto/codec/message.h"
#include "proto/codec/token.h"

/* About what a request and a short reply take up in memory. */
#define WEIGHT_OF_A_REQUEST 1024

typedef struct {
    sl_server_t *server;
    sl_line_t *line;
    const sl_peer_t *sender;
    int64_t arrival;
    sl_request_t request;
} call_t;

static int serve_status(call_t *call, const sl_node_t *message)
{
    if (!sl_peer_acts_as(call->sender, SL_OBSERVER, NULL))
        return sl_peer_forbid(call->sender, "read the status", message->refusal);
    sl_writer_t reply = sl_reply_start();
    sl_server_write_status(call->server, &reply);
    sl_request_answer(&call->request, &reply);
    return 0;
}

/* The job is packed again, to be vetted and stored like one that came alone. */
static int serve_submit(call_t *call, const sl_node_t *message)
{
    if (!sl_peer_acts_as(call->sender, SL_SCANNER, NULL))
        return sl_peer_forbid(call->sender, "submit", message->refusal);
    const sl_node_t job = sl_node_member(message, "job");
    if (job.value.type != MSGPACK_OBJECT_MAP)
        return SL_BLAME(&job, SL_INVALID_JOB, sl_node_is_absent(&job) ? "is required" : "must be a map");
    sl_writer_t packed = {0};
    msgpack_pack_object(SL_PACKER(&packed), job.value);
    const int error = packed.failed ? SL_REFUSE_NO_MEMORY(message->refusal) : 0;
    if (!error)
        sl_intake_request(call->line, message, sl_writer_bytes(&packed), call->arrival, call->request);
    sl_writer_reset(&packed);
    return error;
}

static int dispatch(call_t *call, const sl_node_t *message)
{
    const sl_node_t op = sl_node_member(message, "op");
    if (sl_node_is_text(&op, "submit"))
        return serve_submit(call, message);
    const int error = sl_message_vet(message);
    if (error)
        return error;
    if (sl_node_is_text(&op, "fetch"))
        return sl_serve_fetch(call->line, call->sender, message, &call->request);
    if (sl_node_is_text(&op, "ack"))
        return sl_serve_ack(call->line, call->sender, message, &call->request);
    if (sl_node_is_text(&op, "lookup"))
        return sl_serve_lookup(call->line, call->sender, message, &call->request);
    if (sl_node_is_text(&op, "pause") || sl_node_is_text(&op, "resume"))
        return sl_serve_pause(call->line, call->sender, message, &call->request,
                              sl_node_is_text(&op, "pause"));
    if (sl_node_is_text(&op, "restart_order"))
        return sl_serve_restart_order(call->line, call->sender, message, &call->request);
    if (sl_node_is_text(&op, "settle"))
        return sl_serve_settle(call->line, call->sender, message, &call->request);
    if (sl_node_is_text(&op, "replan"))
        return sl_serve_replan(call->line, call->sender, message, &call->request);
    if (sl_node_is_text(&op, "status"))
        return serve_status(call, message);
    return SL_BLAME(&op, SL_UNKNOWN_OP, sl_node_is_absent(&op) ? "is required" : "is not an operation");
}

/* Returns 0 once the request is answered or handed on. */
static int serve(call_t *call, sl_bytes_t bytes, sl_refusal_t *refusal)
{
    sl_node_t message;
    int error =
        call->sender ? sl_message_check_size(bytes.size, refusal) : sl_peer_forbid(NULL, "ask", refusal);
    if (!error)
        error = sl_request_weigh(&call->request, WEIGHT_OF_A_REQUEST, refusal);
    if (!error)
        error = sl_message_open(bytes, refusal, &message);
    if (error)
        return error;
    error = dispatch(call, &message);
    sl_message_close(&message);
    return error;
}

void sl_control_shed(sl_line_t *line, zmsg_t **message)
{
    zframe_t *body;
    sl_request_t request = sl_request_open(line->ports->sockets[SL_CONTROL].socket, message, &body);
    zframe_destroy(&body);
    sl_request_refuse(
        &request, &(sl_refusal_t){.code = SL_BUSY, .message = "requests come faster than they can be read"});
}

void sl_control_serve(sl_server_t *server, sl_line_t *line, sl_inbound_t *inbound)
{
    call_t call = {.server = server,
                   .line = line,
                   .sender = sl_auth_identify(&line->ports->auth, inbound->message),
                   .arrival = inbound->arrival};
    const sl_bytes_t bytes = sl_payload(inbound->message);
    zframe_t *body;
    call.request = sl_request_open(line->ports->sockets[SL_CONTROL].socket, &inbound->message, &body);
    sl_refusal_t refusal = {0};
    if (serve(&call, bytes, &refusal) < 0) {
        const msgpack_object op = sl_token_member(bytes, "op");
        if (op.type == MSGPACK_OBJECT_STR && sl_str_equals(op.via.str, "submit"))
            sl_refusal_rate_add(&line->refusal_rate, &refusal, sl_now());
        if (refusal.code == SL_FORBIDDEN && sl_log_has_room())
            SL_LOG_WARNING("refused a request (forbidden): %s", refusal.message);
        sl_request_refuse(&call.request, &refusal);
    }
    zframe_destroy(&body);
}
