/* `replan`: takes in a rejected or spare board's job a second time, with what has been learnt of the board
 * since. */
#include "daemon/journal/records/plan_records.h"
#include "daemon/ops/op.h"
#include "proto/codec/token.h"
#include "proto/job/rescan.h"

enum { MAX_MISSED_DEFECTS = 100 };

typedef struct {
    const char *id;
    const char *station;                           /* or NULL */
    msgpack_object board, defects, missed_defects; /* each may be nil */
} arguments_t;

/* Intake judges what these hold, as part of the job. */
static int take_value(const sl_node_t *node, const sl_field_t *field, void *out)
{
    *(msgpack_object *)out = node->value;
    return field->max > 0 ? sl_check_array(node, field) : 0;
}

static const arguments_t defaults = {0};
static const sl_field_t fields[] = {
    {SL_FIELD("id", sl_read_id, arguments_t, id), .required = true, .min = 1, .max = SL_MAX_ID},
    {SL_FIELD("station", sl_read_text, arguments_t, station), .max = SL_MAX_NAME},
    {SL_FIELD("missed_defects", take_value, arguments_t, missed_defects), .max = MAX_MISSED_DEFECTS},
    {SL_FIELD("board", take_value, arguments_t, board)},
    {SL_FIELD("defects", take_value, arguments_t, defects), .max = SL_MAX_DEFECTS},
    {0},
};

typedef struct {
    sl_entry_t entry;
    sl_request_t request;
    const sl_op_context_t *context;
    char id[SL_MAX_ID + 1];
    char only_station[SL_MAX_STATION_NAME + 1]; /* or empty */
    const sl_station_t *station;                /* that the request names, or NULL */
    sl_rescan_t rescan;

    /* What the journal found. */
    sl_job_state_t job;
    sl_writer_t body, plan;
} search_t;

static void find_job(sl_entry_t *entry, sl_store_t *store)
{
    search_t *self = SL_OWNER_OF(entry, search_t);
    self->job = sl_records_find_job(store, self->id);
    sl_records_read_job(store, self->job.number, &self->body);
    if (self->job.result != SL_RESULT_NONE)
        sl_records_read_plan(store, self->job.number, &self->plan);
}

static int judge(const search_t *self, const sl_writer_t *rescanned, sl_refusal_t *refusal)
{
    const sl_job_state_t *job = &self->job;
    const bool is_repeat =
        job->result == SL_RESULT_NONE && job->is_replan && rescanned->buffer.size == self->body.buffer.size &&
        memcmp(rescanned->buffer.data, self->body.buffer.data, rescanned->buffer.size) == 0;
    if (sl_in_progress_is_stopping(self->context->jobs))
        return SL_REFUSE(refusal, SL_BUSY, "", "the daemon is stopping");
    if (!job->number)
        return SL_REFUSE(refusal, SL_INVALID_JOB, "id", "is not that of a job in the journal");
    if (is_repeat && self->station && strcmp(job->station, self->station->name) != 0)
        return SL_REFUSE(refusal, SL_CONFLICT, "id",
                         "is that of a board which was already planned again, for %s", job->station);
    if (is_repeat) /* which may find the board at another saw */
        return 0;
    if (*self->only_station && strcmp(job->station, self->only_station) != 0)
        return SL_REFUSE(refusal, SL_FORBIDDEN, "id", "is that of another saw's board");
    if (job->result == SL_RESULT_CUT && !sl_token_find(sl_writer_bytes(&self->plan), "spare").size)
        return SL_REFUSE(refusal, SL_INVALID_JOB, "id", "is that of a board which %s has cut", job->station);
    if (job->result == SL_RESULT_NONE)
        return SL_REFUSE(refusal, SL_INVALID_JOB, "id", "is that of a board %s %s has not rejected",
                         job->is_replan ? "that was planned again without this scan, and whose new plan"
                                        : "which",
                         job->station);
    return 0;
}

static void take_in(sl_entry_t *entry, const char *fault)
{
    search_t *self = SL_OWNER_OF(entry, search_t);
    sl_refusal_t refusal = {0};
    sl_writer_t rescanned = {0};
    sl_rescan_apply(&self->rescan, sl_writer_bytes(&self->body), &rescanned);
    if (fault || self->body.failed || self->plan.failed || rescanned.failed)
        sl_request_refuse_storage(&self->request, false, fault ? fault : "out of memory");
    else if (judge(self, &rescanned, &refusal) < 0)
        sl_request_refuse(&self->request, &refusal);
    else if (self->job.result == SL_RESULT_NONE)
        sl_intake_acknowledge(&self->request, self->id, true, NULL);
    else
        sl_intake_replan(self->context->intake, sl_writer_bytes(&rescanned),
                         &(sl_replan_t){self->job, sl_token_find(sl_writer_bytes(&self->plan), "board"),
                                        self->station ? self->station->name : NULL},
                         self->request);
    sl_writer_reset(&rescanned);
    sl_writer_reset(&self->body);
    sl_writer_reset(&self->plan);
    sl_rescan_reset(&self->rescan);
    free(self);
}

static bool keep(msgpack_object value, sl_writer_t *out)
{
    if (value.type != MSGPACK_OBJECT_NIL)
        msgpack_pack_object(SL_PACKER(out), value);
    return !out->failed;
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
    sl_rescan_t rescan = {0};
    const bool is_kept = keep(given->board, &rescan.board) && keep(given->defects, &rescan.defects) &&
                         keep(given->missed_defects, &rescan.missed_defects);
    search_t *self = is_kept ? malloc(sizeof *self) : NULL;
    if (!self) {
        sl_rescan_reset(&rescan);
        return SL_REFUSE_NO_MEMORY(call->refusal);
    }
    *self =
        (search_t){.request = call->request, .context = call->context, .station = station, .rescan = rescan};
    snprintf(self->id, sizeof self->id, "%s", given->id);
    snprintf(self->only_station, sizeof self->only_station, "%s",
             call->only_station ? call->only_station : "");
    sl_journal_submit(call->context->journal, &self->entry, &kind);
    return 0;
}

const sl_handler_t sl_replan_handler = {SL_ARGUMENTS(fields, defaults), .serve = serve};
