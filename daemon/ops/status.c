/* `status`: the daemon's report on itself. */
#include "daemon/ops/op.h"

static int serve(sl_call_t *call, const void *arguments)
{
    (void)arguments;
    sl_writer_t reply = sl_reply_start();
    sl_status_write(call->context->status, &reply);
    sl_request_answer(&call->request, &reply);
    return 0;
}

const sl_handler_t sl_status_handler = {.serve = serve};
