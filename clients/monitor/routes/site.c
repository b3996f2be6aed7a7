#include "clients/monitor/routes/site.h"

#include "clients/lib/request.h"
#include "proto/codec/json.h"

int sl_site_ask(const sl_site_t *self, sl_writer_t *request, sl_writer_t *reply, char trouble[SL_MAX_TROUBLE])
{
    sl_client_t client = self->client;
    sl_link_t *link = NULL;
    sl_bytes_t bytes = {0};
    int error = sl_link_new(&client, ZMQ_REQ, self->control, &link);
    if (!error)
        error = sl_request_make(link, request, &bytes);
    sl_write_raw(reply, bytes.data, bytes.size);
    if (reply->failed)
        error = SL_CLIENT_NO_MEMORY(&client);
    memcpy(trouble, client.trouble, SL_MAX_TROUBLE);
    sl_link_destroy(&link);
    sl_writer_reset(request);
    return error;
}

bool sl_site_read_form(sl_exchange_t *exchange, sl_writer_t *out)
{
    sl_refusal_t refusal = {0};
    if (sl_json_to_msgpack(sl_writer_bytes(&exchange->content), out, &refusal) == 0)
        return true;
    sl_writer_reset(out);
    return sl_exchange_refuse(exchange, MHD_HTTP_BAD_REQUEST, sl_code_name(SL_MALFORMED),
                              "The body must be one JSON object.");
}
