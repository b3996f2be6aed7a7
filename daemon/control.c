#include "daemon/control.h"

#include "daemon/log.h"
#include "proto/answer.h"
#include "proto/message.h"

/* Returns 0 after adding its members to the reply, or a negative errno and the request's refusal. */
typedef int op_fn(sl_server_t *server, const sl_node_t *request, sl_writer_t *reply);

static int serve_status(sl_server_t *server, const sl_node_t *request, sl_writer_t *reply)
{
    (void)request;
    sl_server_write_status(server, reply);
    return 0;
}

static int refuse_without_journal(sl_server_t *server, const sl_node_t *request, sl_writer_t *reply)
{
    (void)server;
    (void)reply;
    return SL_REFUSE(request->refusal, SL_UNKNOWN_OP, "op", "needs a journal, and this version keeps none");
}

static const struct {
    const char *name;
    op_fn *serve;
} ops[] = {
    {"status", serve_status},
    {"submit", refuse_without_journal},
    {"fetch", refuse_without_journal},
    {"ack", refuse_without_journal},
};

static int dispatch(sl_server_t *server, const sl_node_t *request, sl_writer_t *reply)
{
    const sl_node_t op = sl_node_member(request, "op");
    for (size_t i = 0; i < sizeof ops / sizeof *ops; i++)
        if (sl_node_is_text(&op, ops[i].name))
            return ops[i].serve(server, request, reply);
    return SL_BLAME(&op, SL_UNKNOWN_OP, sl_node_is_absent(&op) ? "is required" : "is not an operation");
}

static int answer(sl_server_t *server, sl_bytes_t bytes, sl_writer_t *reply, sl_refusal_t *refusal)
{
    sl_node_t request;
    int error = sl_message_check_size(bytes.size, refusal);
    if (!error)
        error = sl_message_open(bytes, refusal, &request);
    if (error)
        return error;
    error = sl_message_vet(&request);
    if (!error)
        error = dispatch(server, &request, reply);
    sl_message_close(&request);
    return error;
}

static void write_ok(sl_writer_t *reply, bool ok)
{
    sl_write_member(reply, "ok");
    sl_write_bool(reply, ok);
}

void sl_control_serve(sl_server_t *server, zsock_t *router, zmsg_t **request)
{
    sl_writer_t reply = {0};
    sl_refusal_t refusal = {0};
    write_ok(&reply, true);
    if (answer(server, sl_payload(*request), &reply, &refusal) < 0) {
        sl_writer_reset(&reply);
        write_ok(&reply, false);
        sl_write_error(&reply, &refusal);
    }

    const sl_bytes_t bytes = sl_writer_bytes(&reply);
    if (!reply.failed)
        zframe_reset(zmsg_last(*request), bytes.data, bytes.size);
    if (reply.failed || zmsg_send(request, router) < 0)
        SL_LOG_WARNING("dropped a reply: %s", zmq_strerror(errno));
    zmsg_destroy(request);
    sl_writer_reset(&reply);
}
