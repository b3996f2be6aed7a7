/* `ack`: a saw says that it has cut or rejected a plan, which ends the plan's reservation. */
#include "daemon/base/log.h"
#include "daemon/ops/op.h"

enum { MAX_REASON = 200 };

typedef struct {
    const char *station;
    int64_t seq;
    int result;
    char reason[MAX_REASON + 1];
} arguments_t;

/* A reason is only a remark, so one that is too long, or is not text, never costs the saw its ack. */
static int read_reason(const sl_node_t *node, const sl_field_t *field, void *out)
{
    (void)field;
    if (node->value.type == MSGPACK_OBJECT_STR) {
        const msgpack_object_str text = node->value.via.str;
        snprintf(out, MAX_REASON + 1, "%.*s", (int)sl_utf8_prefix(text.ptr, SL_MIN(text.size, MAX_REASON)),
                 text.ptr);
    }
    return 0;
}

static const arguments_t defaults = {0};
static const sl_field_t fields[] = {
    {SL_FIELD("station", sl_read_text, arguments_t, station), .required = true, .max = 256},
    {SL_FIELD("seq", sl_read_int64, arguments_t, seq), .required = true, .min = 1, .max = SL_MAX_WHOLE},
    {SL_FIELD("result", sl_read_choice, arguments_t, result), .required = true, .choices = sl_result_names},
    {SL_FIELD("reason", read_reason, arguments_t, reason)},
    {0},
};

typedef struct {
    sl_entry_t entry;
    sl_request_t request;
    const sl_op_context_t *context;
    sl_station_t *station;
    int64_t seq;
    int result;
    char reason[MAX_REASON + 1]; /* or empty */

    /* What the journal found. */
    sl_station_counts_t counts;
    sl_plan_name_t rejected;
    sl_ack_outcome_t outcome;
    sl_progress_list_t progress;
} ack_t;

static void store_result(sl_entry_t *entry, sl_store_t *store)
{
    ack_t *self = SL_OWNER_OF(entry, ack_t);
    const char *station = self->station->name;
    self->outcome = sl_records_acknowledge(store, station, self->seq, self->result);
    sl_records_end_reservation(store, station, self->seq, self->result == SL_RESULT_CUT, &self->progress);
    if (self->outcome == SL_ACK_IS_NEW)
        sl_records_count_in_a_row(store, station, self->result);
    if (self->outcome == SL_ACK_IS_NEW && self->result == SL_RESULT_REJECTED)
        self->rejected = sl_records_name_plan(store, station, self->seq);
    self->counts = sl_records_station_counts(store, station);
}

static int judge(const ack_t *self, const char *fault, sl_refusal_t *refusal)
{
    if (fault)
        return SL_REFUSE(refusal, SL_STORAGE, "", "the journal cannot be written: %s", fault);
    if (self->outcome == SL_ACK_IS_AHEAD)
        return SL_REFUSE(refusal, SL_INVALID_JOB, "seq", "is beyond the station's last plan");
    if (self->outcome == SL_ACK_CONTRADICTS)
        return SL_REFUSE(refusal, SL_INVALID_JOB, "result", "was given as %s before, and that stands",
                         sl_result_names[!self->result]);
    return 0;
}

static void confirm(sl_entry_t *entry, const char *fault)
{
    ack_t *self = SL_OWNER_OF(entry, ack_t);
    sl_refusal_t refusal = {0};
    if (judge(self, fault, &refusal) < 0) {
        sl_request_refuse(&self->request, &refusal);
    } else {
        if (self->rejected.seq && sl_log_has_room())
            sl_log(LOG_WARNING, self->rejected.id, self->station->name,
                   "%s rejected plan %" PRId64 ", for the board %s; `sawline replan` plans it again%s%s",
                   self->station->name, self->seq, self->rejected.id, *self->reason ? ". The reason: " : "",
                   self->reason);
        self->context->counters->of[SL_COUNT_REJECTED] += self->rejected.seq > 0;
        sl_station_update(self->station, &self->counts);
        /* The balances exist already, so this needs no memory. */
        sl_orders_take_progress(self->context->orders, &self->progress);
        sl_writer_t reply = sl_reply_start();
        sl_request_answer(&self->request, &reply);
    }
    sl_progress_list_reset(&self->progress);
    free(self);
}

static int serve(sl_call_t *call, const void *arguments)
{
    static const sl_entry_kind_t kind = {.apply = store_result, .finish = confirm};
    const arguments_t *given = arguments;
    sl_station_t *station = sl_stations_find(call->context->stations, given->station);
    if (!station)
        return sl_stations_refuse_name(given->station, call->refusal);
    ack_t *self = malloc(sizeof *self);
    if (!self)
        return SL_REFUSE_NO_MEMORY(call->refusal);
    *self = (ack_t){.request = call->request,
                    .context = call->context,
                    .station = station,
                    .seq = given->seq,
                    .result = given->result};
    memcpy(self->reason, given->reason, sizeof self->reason);
    station->last_contact = sl_now();
    sl_journal_submit(call->context->journal, &self->entry, &kind);
    return 0;
}

const sl_handler_t sl_ack_handler = {SL_ARGUMENTS(fields, defaults), .serve = serve};
