/* `submit`: a job whose sender waits to hear that it is on disk. */
#include "daemon/ops/op.h"

/* The job is packed again, to be vetted and stored like one that came alone. */
static int serve(sl_call_t *call, const void *arguments)
{
    (void)arguments;
    const sl_node_t job = sl_node_member(call->message, "job");
    if (job.value.type != MSGPACK_OBJECT_MAP)
        return SL_BLAME(&job, SL_INVALID_JOB, sl_node_is_absent(&job) ? "is required" : "must be a map");
    sl_writer_t packed = {0};
    msgpack_pack_object(SL_PACKER(&packed), job.value);
    const int error = packed.failed ? SL_REFUSE_NO_MEMORY(call->refusal) : 0;
    if (!error)
        sl_intake_request(call->context->intake, call->message, sl_writer_bytes(&packed), call->arrival,
                          call->request);
    sl_writer_reset(&packed);
    return error;
}

const sl_handler_t sl_submit_handler = {.serve = serve, .vets_message = true};
