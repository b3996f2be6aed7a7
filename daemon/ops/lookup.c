/* `lookup`: what has become of the job with a given id. */
#include "daemon/journal/records/spoilt_records.h"
#include "daemon/ops/op.h"

typedef struct {
    const char *id;
    int64_t attempt; /* or 0 for the latest */
} arguments_t;

static const arguments_t defaults = {0};
static const sl_field_t fields[] = {
    {SL_FIELD("id", sl_read_id, arguments_t, id), .required = true, .min = 1, .max = SL_MAX_ID},
    {SL_FIELD("attempt", sl_read_int64, arguments_t, attempt), .min = 1, .max = SL_MAX_WHOLE},
    {0},
};

typedef struct {
    sl_entry_t entry;
    sl_request_t request;
    char id[SL_MAX_ID + 1];
    int64_t attempt;
    char only_station[SL_MAX_STATION_NAME + 1]; /* or empty */
    bool is_of_another_saw;
    sl_writer_t reply;
} lookup_t;

static void read_fate(sl_entry_t *entry, sl_store_t *store)
{
    lookup_t *self = SL_OWNER_OF(entry, lookup_t);
    const sl_job_state_t latest = sl_records_find_job(store, self->id);
    const sl_job_state_t job =
        self->attempt ? sl_records_find_attempt(store, self->id, self->attempt) : latest;
    self->is_of_another_saw =
        job.number && *self->only_station && strcmp(job.station, self->only_station) != 0;
    if (self->is_of_another_saw)
        return;
    sl_write_member(&self->reply, "plan");
    if (!sl_records_read_plan(store, job.number, &self->reply))
        sl_write_text(&self->reply, NULL);
    sl_write_member(&self->reply, "pending");
    sl_write_bool(&self->reply, job.number && !job.seq);
    sl_write_member(&self->reply, "result");
    sl_write_text(&self->reply, sl_result_names[job.result]);
    if (job.acknowledged_ms) {
        sl_write_member(&self->reply, "acknowledged_unix_ms");
        sl_write_int(&self->reply, job.acknowledged_ms);
    }
    sl_records_write_spoilt(store, job.number, &self->reply);
    if (job.number && job.number != latest.number) {
        sl_write_member(&self->reply, "replanned");
        sl_write_bool(&self->reply, true);
    }
}

static void send_fate(sl_entry_t *entry, const char *fault)
{
    lookup_t *self = SL_OWNER_OF(entry, lookup_t);
    if (fault || self->reply.failed) {
        sl_request_refuse_storage(&self->request, false, fault ? fault : "out of memory");
    } else if (self->is_of_another_saw) {
        sl_request_refuse(&self->request, &(sl_refusal_t){.code = SL_FORBIDDEN,
                                                          .field = "id",
                                                          .message = "is that of another saw's board"});
    } else {
        sl_request_answer(&self->request, &self->reply);
    }
    sl_writer_reset(&self->reply);
    free(self);
}

static int serve(sl_call_t *call, const void *arguments)
{
    static const sl_entry_kind_t kind = {.apply = read_fate, .finish = send_fate, .only_reads = true};
    const arguments_t *given = arguments;
    const int error = sl_request_weigh(&call->request, SL_MAX_MESSAGE, call->refusal);
    if (error)
        return error;
    lookup_t *self = malloc(sizeof *self);
    if (!self)
        return SL_REFUSE_NO_MEMORY(call->refusal);
    *self = (lookup_t){.request = call->request, .attempt = given->attempt, .reply = sl_reply_start()};
    snprintf(self->id, sizeof self->id, "%s", given->id);
    if (call->only_station)
        snprintf(self->only_station, sizeof self->only_station, "%s", call->only_station);
    sl_journal_submit(call->context->journal, &self->entry, &kind);
    return 0;
}

const sl_handler_t sl_lookup_handler = {SL_ARGUMENTS(fields, defaults), .serve = serve};
