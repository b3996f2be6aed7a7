/* An operator's side of the line: one request for each call. */
#include "clients/lib/message.h"
#include "clients/lib/request.h"

struct sawline_operator {
    sl_client_t *client;
    sl_link_t *control;
};

int sawline_operator_new(sawline_client_t *client, const char *control, sawline_operator_t **out)
{
    sawline_operator_t *self = calloc(1, sizeof *self);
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

void sawline_operator_destroy(sawline_operator_t **self)
{
    if (!*self)
        return;
    sl_link_destroy(&(*self)->control);
    free(*self);
    *self = NULL;
}

static sl_writer_t request_about(const char *op, const char *key, const char *name)
{
    sl_writer_t request = sl_request_new(op);
    sl_write_member(&request, key);
    sl_write_text(&request, name);
    return request;
}

/* Frees the request. The reply is kept only if there is a place for it. */
static int ask(sawline_operator_t *self, sl_writer_t request, sawline_message_t **reply)
{
    sl_bytes_t answer;
    const int error = sl_request_make(self->control, &request, &answer);
    return error || !reply ? error : sl_client_copy_message(self->client, answer, reply);
}

int sawline_operator_status(sawline_operator_t *self, sawline_message_t **reply)
{
    return ask(self, sl_request_new("status"), reply);
}

int sawline_operator_lookup(sawline_operator_t *self, const char *id, sawline_message_t **reply)
{
    return ask(self, request_about("lookup", "id", id), reply);
}

int sawline_operator_pause(sawline_operator_t *self, const char *station)
{
    return ask(self, request_about("pause", "station", station), NULL);
}

int sawline_operator_resume(sawline_operator_t *self, const char *station)
{
    return ask(self, request_about("resume", "station", station), NULL);
}

int sawline_operator_set_priority(sawline_operator_t *self, const char *cutlist, int priority)
{
    sl_writer_t request = request_about("set_priority", "cutlist", cutlist);
    sl_write_member(&request, "priority");
    sl_write_int(&request, priority);
    return ask(self, request, NULL);
}

int sawline_operator_remake(sawline_operator_t *self, const char *cutlist, const char *piece, int count)
{
    sl_writer_t request = request_about("remake", "cutlist", cutlist);
    sl_write_member(&request, "piece");
    sl_write_text(&request, piece);
    sl_write_member(&request, "count");
    sl_write_int(&request, count);
    sl_request_add_id(&request);
    return ask(self, request, NULL);
}
