/* `replan`: takes in a rejected board's job a second time. */
#include "daemon/ops/op.h"

typedef struct {
    const char *id;
    const char *station; /* or NULL */
} arguments_t;

static const arguments_t defaults = {0};
static const sl_field_t fields[] = {
    {SL_FIELD("id", sl_read_id, arguments_t, id), .required = true, .min = 1, .max = SL_MAX_ID},
    {SL_FIELD("station", sl_read_text, arguments_t, station), .max = SL_MAX_NAME},
    {0},
};

typedef struct {
    sl_entry_t entry;
    sl_request_t request;
    const sl_op_context_t *context;
    char id[SL_MAX_ID + 1];
    const sl_station_t *station; /* that the request names, or NULL */
    sl_job_state_t job;
    bool is_replan;
    sl_writer_t body;
} search_t;

static void find_job(sl_entry_t *entry, sl_store_t *store)
{
    search_t *self = SL_OWNER_OF(entry, search_t);
    self->job = sl_records_find_job(store, self->id);
    self->is_replan = sl_records_is_replan(store, self->job.number);
    if (self->job.result == SL_RESULT_REJECTED)
        sl_records_read_job(store, self->job.number, &self->body);
}

static int judge(const search_t *self, sl_refusal_t *refusal)
{
    if (sl_in_progress_is_stopping(self->context->jobs))
        return SL_REFUSE(refusal, SL_BUSY, "", "the daemon is stopping");
    if (!self->job.number)
        return SL_REFUSE(refusal, SL_INVALID_JOB, "id", "is not that of a job in the journal");
    if (self->job.result == SL_RESULT_CUT)
        return SL_REFUSE(refusal, SL_INVALID_JOB, "id", "is that of a board which %s has cut",
                         self->job.station);
    if (self->job.result == SL_RESULT_NONE && !self->is_replan)
        return SL_REFUSE(refusal, SL_INVALID_JOB, "id", "is that of a board which %s has not rejected",
                         self->job.station);
    return 0;
}

static void take_in(sl_entry_t *entry, const char *fault)
{
    search_t *self = SL_OWNER_OF(entry, search_t);
    sl_refusal_t refusal = {0};
    if (fault || self->body.failed)
        sl_request_refuse_storage(&self->request, false, fault ? fault : "out of memory");
    else if (judge(self, &refusal) < 0)
        sl_request_refuse(&self->request, &refusal);
    else if (self->job.result == SL_RESULT_NONE)
        sl_intake_acknowledge(&self->request, self->id, true, NULL);
    else
        sl_intake_replan(self->context->intake, sl_writer_bytes(&self->body), &self->job,
                         self->station ? self->station->name : NULL, self->request);
    sl_writer_reset(&self->body);
    free(self);
}

static int serve(sl_call_t *call, const void *arguments)
{
    static const sl_entry_kind_t kind = {.apply = find_job, .finish = take_in, .only_reads = true};
    const arguments_t *given = arguments;
    const int error = sl_request_weigh(&call->request, SL_MAX_MESSAGE, call->refusal);
    if (error)
        return error;
    const sl_station_t *station =
        given->station ? sl_stations_find(call->context->stations, given->station) : NULL;
    if (given->station && !station)
        return sl_stations_refuse_name(given->station, call->refusal);
    search_t *self = malloc(sizeof *self);
    if (!self)
        return SL_REFUSE_NO_MEMORY(call->refusal);
    *self = (search_t){.request = call->request, .context = call->context, .station = station};
    snprintf(self->id, sizeof self->id, "%s", given->id);
    sl_journal_submit(call->context->journal, &self->entry, &kind);
    return 0;
}

const sl_handler_t sl_replan_handler = {SL_ARGUMENTS(fields, defaults), .serve = serve};
