/* `settle`: lists the plans that a saw left without an ack, and answers for them in its place. */
#include "daemon/base/log.h"
#include "daemon/ops/op.h"

/* Plans wait for the transaction that this is part of. */
enum { MOST_AT_ONCE = 100 };

typedef struct {
    const char *station;
    int result;
    int64_t seq;
    bool all;
} arguments_t;

static const arguments_t defaults = {.result = SL_RESULT_NONE};
static const sl_field_t fields[] = {
    {SL_FIELD("station", sl_read_text, arguments_t, station), .required = true, .max = SL_MAX_NAME},
    {SL_FIELD("result", sl_read_choice, arguments_t, result), .choices = sl_result_names},
    {SL_FIELD("seq", sl_read_int64, arguments_t, seq), .min = 1, .max = SL_MAX_WHOLE},
    {SL_FIELD("all", sl_read_bool, arguments_t, all)},
    {0},
};

typedef struct {
    sl_entry_t entry;
    sl_request_t request;
    const sl_op_context_t *context;
    sl_station_t *station;

    /* The request's fields. */
    int result;  /* SL_RESULT_NONE only lists the plans */
    int64_t seq; /* of the one plan to settle, or 0 */
    bool all;

    /* What the journal found. One more than is settled shows that there are more. */
    sl_plan_name_t plans[MOST_AT_ONCE + 1];
    size_t count;
    sl_station_counts_t counts;
    sl_progress_list_t progress;
} settlement_t;

static void settle(sl_entry_t *entry, sl_store_t *store)
{
    settlement_t *self = SL_OWNER_OF(entry, settlement_t);
    const char *station = self->station->name;
    const sl_station_counts_t before = sl_records_station_counts(store, station);
    const int64_t end = self->seq ? self->seq : before.seq;
    self->count = sl_records_find_open_plans(store, station, self->seq,
                                             self->seq || self->all ? end : before.last_acknowledged, end,
                                             self->plans, MOST_AT_ONCE + 1);
    for (size_t i = 0; self->result != SL_RESULT_NONE && i < SL_MIN(self->count, MOST_AT_ONCE); i++) {
        const int64_t seq = self->plans[i].seq;
        sl_records_acknowledge(store, station, seq, self->result);
        sl_records_end_reservation(store, station, seq, self->result == SL_RESULT_CUT, &self->progress);
    }
    self->counts = sl_records_station_counts(store, station);
}

static void answer(settlement_t *self)
{
    const size_t count = SL_MIN(self->count, MOST_AT_ONCE);
    sl_writer_t reply = sl_reply_start();
    sl_write_member(&reply, "plans");
    sl_write_array(&reply, count);
    for (const sl_plan_name_t *plan = self->plans; plan < self->plans + count; plan++) {
        sl_write_map_begin(&reply);
        sl_put_int(&reply, "seq", plan->seq);
        sl_put_text(&reply, "id", *plan->id ? plan->id : NULL);
        sl_write_map_end(&reply);
        if (self->result != SL_RESULT_NONE && sl_log_has_room())
            sl_log(LOG_INFO, plan->id, self->station->name, "plan %" PRId64 " of %s is settled as %s",
                   plan->seq, self->station->name, sl_result_names[self->result]);
    }
    sl_write_member(&reply, "more");
    sl_write_bool(&reply, self->count > count);
    sl_request_answer(&self->request, &reply);
}

static void finish(sl_entry_t *entry, const char *fault)
{
    settlement_t *self = SL_OWNER_OF(entry, settlement_t);
    if (fault) {
        sl_request_refuse_storage(&self->request, self->result != SL_RESULT_NONE, fault);
    } else {
        /* A listing is read after its transaction, so its counts may be ahead of the station's. */
        if (self->result != SL_RESULT_NONE) {
            self->context->counters->of[SL_COUNT_REJECTED] +=
                self->counts.rejected - self->station->counts.rejected;
            sl_station_update(self->station, &self->counts);
            sl_orders_set_progress(self->context->orders, &self->progress);
        }
        answer(self);
    }
    free(self->progress.items);
    free(self);
}

static int submit(sl_call_t *call, const arguments_t *given, int result, const sl_entry_kind_t *kind)
{
    sl_station_t *station = sl_stations_find(call->context->stations, given->station);
    if (!station)
        return sl_stations_refuse_name(given->station, call->refusal);
    const int error = sl_request_weigh(&call->request, sizeof(settlement_t), call->refusal);
    if (error)
        return error;
    settlement_t *self = malloc(sizeof *self);
    if (!self)
        return SL_REFUSE_NO_MEMORY(call->refusal);
    *self = (settlement_t){.request = call->request,
                           .context = call->context,
                           .station = station,
                           .result = result,
                           .seq = given->seq,
                           .all = given->all};
    sl_journal_submit(call->context->journal, &self->entry, kind);
    return 0;
}

static int serve_list(sl_call_t *call, const void *arguments)
{
    static const sl_entry_kind_t kind = {.apply = settle, .finish = finish, .only_reads = true};
    return submit(call, arguments, SL_RESULT_NONE, &kind);
}

static int serve_settle(sl_call_t *call, const void *arguments)
{
    static const sl_entry_kind_t kind = {.apply = settle, .finish = finish};
    const arguments_t *given = arguments;
    return submit(call, given, given->result, &kind);
}

const sl_handler_t sl_settle_list_handler = {SL_ARGUMENTS(fields, defaults), .serve = serve_list};
const sl_handler_t sl_settle_handler = {SL_ARGUMENTS(fields, defaults), .serve = serve_settle};
