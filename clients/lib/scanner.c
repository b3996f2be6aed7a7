/* A scanner's side of the line: jobs that are sent until the daemon has them on disk. */
#include "clients/lib/message.h"
#include "clients/lib/request.h"
#include "proto/codec/json.h"
#include "proto/codec/message.h"
#include "proto/codec/token.h"
#include "proto/job/answer.h"

struct sawline_scanner {
    sl_client_t *client;
    sl_link_t *control;
    sawline_message_t *reply;
};

int sawline_scanner_new(sawline_client_t *client, const char *control, sawline_scanner_t **out)
{
    sawline_scanner_t *self = calloc(1, sizeof *self);
    if (!self)
        return SL_CLIENT_NO_MEMORY(client);
    self->client = client;
    const int error = sl_link_new(client, ZMQ_REQ, control ? control : SL_DEFAULT_CONTROL, &self->control);
    if (error)
        free(self);
    else
        *out = self;
    return error;
}

void sawline_scanner_destroy(sawline_scanner_t **self)
{
    if (!*self)
        return;
    sl_link_destroy(&(*self)->control);
    sawline_message_destroy(&(*self)->reply);
    free(*self);
    *self = NULL;
}

static sl_writer_t refusal_new(void)
{
    sl_writer_t reply = {0};
    sl_write_member(&reply, "ok");
    sl_write_bool(&reply, false);
    return reply;
}

/* Frees the writer. Returns -EINVAL if all goes well. */
static int keep_refusal(sawline_scanner_t *self, sl_writer_t *reply)
{
    const int error = reply->failed
                          ? SL_CLIENT_NO_MEMORY(self->client)
                          : sl_client_copy_message(self->client, sl_writer_bytes(reply), &self->reply);
    sl_writer_reset(reply);
    return error ? error : -EINVAL;
}

/* For a job that cannot even be sent. */
static int refuse(sawline_scanner_t *self, const sl_refusal_t *refusal)
{
    sawline_message_destroy(&self->reply);
    if (refusal->code == SL_BUSY)
        return SL_CLIENT_NO_MEMORY(self->client);
    sl_client_fail(self->client, -EINVAL, "refused (%s): %s", sl_code_name(refusal->code), refusal->message);
    sl_writer_t reply = refusal_new();
    sl_write_refusal(&reply, refusal);
    return keep_refusal(self, &reply);
}

static void copy_member(sl_writer_t *out, sl_bytes_t map, const char *key)
{
    const sl_bytes_t value = sl_token_find(map, key);
    if (value.size > 0) {
        sl_write_member(out, key);
        sl_write_raw(out, value.data, value.size);
    }
}

int sawline_scanner_submit_msgpack(sawline_scanner_t *self, const void *job, size_t size)
{
    /* The daemon answers a huge frame by hanging up, which would be retried for ever. */
    sl_refusal_t refusal = {0};
    if (sl_message_check_size(size, &refusal) < 0)
        return refuse(self, &refusal);

    sawline_message_destroy(&self->reply);
    sl_writer_t request = sl_request_new("submit");
    sl_write_member(&request, "job");
    sl_write_raw(&request, size > 0 ? job : "", size);
    sl_bytes_t answer;
    const int error = sl_request_make(self->control, &request, &answer);
    if (error != -EINVAL)
        return error ? error : sl_client_copy_message(self->client, answer, &self->reply);

    /* A job that was turned away unread, as `forbidden` is, has its id named too. */
    sl_writer_t reply = refusal_new();
    const sl_bytes_t sent = {job, size};
    copy_member(&reply, sl_token_member(sent, "id").type == MSGPACK_OBJECT_STR ? sent : answer, "id");
    copy_member(&reply, answer, "error");
    return keep_refusal(self, &reply);
}

int sawline_scanner_submit_json(sawline_scanner_t *self, const char *job, size_t size)
{
    sl_writer_t packed = {0};
    sl_refusal_t refusal = {0};
    const int error = sl_json_to_msgpack((sl_bytes_t){job, size}, &packed, &refusal) < 0
                          ? refuse(self, &refusal)
                          : sawline_scanner_submit_msgpack(self, packed.buffer.data, packed.buffer.size);
    sl_writer_reset(&packed);
    return error;
}

sawline_message_t *sawline_scanner_reply(sawline_scanner_t *self)
{
    return self->reply;
}
