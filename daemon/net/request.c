#include "daemon/net/request.h"

#include <stdatomic.h>

#include "daemon/base/log.h"
#include "daemon/base/quota.h"
#include "proto/job/answer.h"

#define MAX_WEIGHT (16 * SL_MAX_MESSAGE)

/* Static, since libzmq's thread releases the last replies after the server has gone. */
static atomic_size_t weights[SL_SOURCES];

sl_request_t sl_request_open(zsock_t *router, zmsg_t **message, zframe_t **body)
{
    const sl_request_t self = {.router = router, .envelope = *message, .source = sl_source_of(*message)};
    *body = zmsg_last(*message);
    zmsg_remove(*message, *body);
    *message = NULL;
    return self;
}

int sl_request_weigh(sl_request_t *self, size_t bytes, sl_refusal_t *refusal)
{
    if (weights[self->source] + bytes > MAX_WEIGHT)
        return SL_REFUSE(refusal, SL_BUSY, "", "too many of this connection's replies are outstanding");
    weights[self->source] += bytes;
    self->weight += bytes;
    return 0;
}

static sl_writer_t reply_of(bool ok)
{
    sl_writer_t reply = {0};
    sl_write_member(&reply, "ok");
    sl_write_bool(&reply, ok);
    return reply;
}

sl_writer_t sl_reply_start(void)
{
    return reply_of(true);
}

/* It rides at the end of the reply's buffer, beyond the bytes that are sent. */
typedef struct {
    int source;
    size_t weight;
} receipt_t;

static void release_reply(void *data, void *end)
{
    receipt_t receipt;
    memcpy(&receipt, end, sizeof receipt);
    weights[receipt.source] -= receipt.weight;
    free(data);
}

static bool send_envelope(sl_request_t *self)
{
    for (zframe_t *frame = zmsg_first(self->envelope); frame; frame = zmsg_next(self->envelope))
        if (zframe_send(&frame, self->router, ZFRAME_MORE | ZFRAME_REUSE) < 0)
            return false;
    return true;
}

void sl_request_answer(sl_request_t *self, sl_writer_t *reply)
{
    const size_t size = reply->buffer.size;
    sl_write_raw(reply, (const char *)&(receipt_t){self->source, self->weight}, sizeof(receipt_t));
    zmq_msg_t frame;
    if (reply->failed ||
        zmq_msg_init_data(&frame, reply->buffer.data, size, release_reply, reply->buffer.data + size) < 0) {
        SL_LOG_ERROR("out of memory: dropped a reply");
        weights[self->source] -= self->weight;
    } else {
        msgpack_sbuffer_release(&reply->buffer);
        if ((!send_envelope(self) || zmq_msg_send(&frame, zsock_resolve(self->router), 0) < 0) &&
            sl_log_has_room())
            SL_LOG_WARNING("dropped a reply: its client has gone, or does not read");
        zmq_msg_close(&frame);
    }
    sl_writer_reset(reply);
    zmsg_destroy(&self->envelope);
}

void sl_request_refuse(sl_request_t *self, const sl_refusal_t *refusal)
{
    sl_writer_t reply = reply_of(false);
    (*refusal->id ? sl_write_refusal : sl_write_error)(&reply, refusal);
    sl_request_answer(self, &reply);
}

void sl_request_refuse_storage(sl_request_t *self, bool was_writing, const char *fault)
{
    sl_refusal_t refusal = {0};
    sl_refusal_set(&refusal, SL_STORAGE, "", "the journal cannot be %s: %s", was_writing ? "written" : "read",
                   fault);
    if (!was_writing && sl_log_has_room()) /* the journal itself logs when writes begin to fail */
        SL_LOG_ERROR("%s", refusal.message);
    sl_request_refuse(self, &refusal);
}

void sl_request_confirm_write(sl_request_t *self, const char *fault)
{
    if (fault) {
        sl_request_refuse_storage(self, true, fault);
    } else {
        sl_writer_t reply = sl_reply_start();
        sl_request_answer(self, &reply);
    }
}
