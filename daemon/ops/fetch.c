/* `fetch`: a station's plans after a given seq, from the journal. */
#include "daemon/journal/records/plan_records.h"
#include "daemon/ops/op.h"

enum { DEFAULT_FETCH_LIMIT = 100, MAX_PLANS_IN_A_REPLY = 1000 };

typedef struct {
    const char *station;
    int64_t after, limit;
    bool observe; /* the sender only looks on, so this is no sign of life from the saw */
} arguments_t;

static const arguments_t defaults = {.limit = DEFAULT_FETCH_LIMIT};
static const sl_field_t fields[] = {
    {SL_FIELD("station", sl_read_text, arguments_t, station), .required = true, .max = 256},
    {SL_FIELD("after", sl_read_int64, arguments_t, after), .max = SL_MAX_WHOLE},
    {SL_FIELD("limit", sl_read_int64, arguments_t, limit), .max = SL_MAX_WHOLE},
    {SL_FIELD("observe", sl_read_bool, arguments_t, observe)},
    {0},
};

typedef struct {
    sl_entry_t entry;
    sl_request_t request;
    const sl_station_t *station;
    int64_t after, limit;

    /* What the journal found. */
    sl_writer_t plans;
    size_t plan_count;
    sl_station_counts_t counts;
} fetch_t;

static void read_plans(sl_entry_t *entry, sl_store_t *store)
{
    fetch_t *self = SL_OWNER_OF(entry, fetch_t);
    const sl_plan_range_t range = {self->station->name, self->after,
                                   SL_MIN(self->limit, MAX_PLANS_IN_A_REPLY), SL_MAX_MESSAGE};
    self->plan_count = sl_records_read_plans(store, &range, &self->plans);
    self->counts = sl_records_station_counts(store, self->station->name);
}

static void send_plans(sl_entry_t *entry, const char *fault)
{
    fetch_t *self = SL_OWNER_OF(entry, fetch_t);
    if (fault || self->plans.failed) {
        sl_request_refuse_storage(&self->request, false, fault ? fault : "out of memory");
    } else {
        sl_writer_t reply = sl_reply_start();
        sl_write_member(&reply, "last_seq");
        sl_write_int(&reply, self->counts.seq);
        sl_write_member(&reply, "last_acknowledged");
        sl_write_int(&reply, self->counts.last_acknowledged);
        sl_write_member(&reply, "plans");
        sl_write_array(&reply, self->plan_count);
        if (self->plan_count > 0)
            sl_write_raw(&reply, self->plans.buffer.data, self->plans.buffer.size);
        sl_request_answer(&self->request, &reply);
    }
    sl_writer_reset(&self->plans);
    free(self);
}

static int serve(sl_call_t *call, const void *arguments)
{
    static const sl_entry_kind_t kind = {.apply = read_plans, .finish = send_plans, .only_reads = true};
    const arguments_t *given = arguments;
    const int error = sl_request_weigh(&call->request, SL_MAX_MESSAGE, call->refusal);
    if (error)
        return error;
    sl_station_t *station = sl_stations_find(call->context->stations, given->station);
    if (!station)
        return sl_stations_refuse_name(given->station, call->refusal);
    fetch_t *self = malloc(sizeof *self);
    if (!self)
        return SL_REFUSE_NO_MEMORY(call->refusal);
    *self =
        (fetch_t){.request = call->request, .station = station, .after = given->after, .limit = given->limit};
    if (call->is_from_own_saw && !given->observe)
        station->last_contact = sl_now();
    sl_journal_submit(call->context->journal, &self->entry, &kind);
    return 0;
}

const sl_handler_t sl_fetch_handler = {SL_ARGUMENTS(fields, defaults), .serve = serve};
