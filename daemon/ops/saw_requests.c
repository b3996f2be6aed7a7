#include "daemon/ops/saw_requests.h"

#include "daemon/base/log.h"
#include "daemon/journal/records/plan_records.h"

enum { DEFAULT_FETCH_LIMIT = 100, MAX_PLANS_IN_A_REPLY = 1000 };

typedef struct {
    sl_entry_t entry;
    sl_request_t request;
    sl_station_t *station;
    sl_line_t *line;

    /* The request's fields. */
    const char *station_name; /* valid only while they are read */
    int64_t after, limit, seq;
    int result;
    bool observe; /* the sender only looks on, so this is no sign of life from the saw */

    /* What the journal found. */
    sl_writer_t plans;
    size_t plan_count;
    sl_station_counts_t counts;
    sl_plan_name_t rejected;
    sl_ack_outcome_t outcome;
    sl_progress_list_t progress;
} errand_t;

#define STATION_FIELD                                                                                        \
    {                                                                                                        \
        SL_FIELD("station", sl_read_text, errand_t, station_name), .required = true, .max = 256              \
    }

static int dispatch(sl_line_t *line, const errand_t *draft, const sl_entry_kind_t *kind,
                    const sl_request_t *request, sl_refusal_t *refusal)
{
    sl_station_t *station = sl_stations_find(&line->stations, draft->station_name);
    if (!station)
        return sl_stations_refuse_name(draft->station_name, refusal);
    errand_t *self = malloc(sizeof *self);
    if (!self)
        return SL_REFUSE_NO_MEMORY(refusal);
    *self = *draft;
    self->request = *request;
    self->station = station;
    self->line = line;
    if (!self->observe)
        station->last_contact = sl_now();
    sl_journal_submit(line->journal, &self->entry, kind);
    return 0;
}

/* fetch */

static void read_plans(sl_entry_t *entry, sl_store_t *store)
{
    errand_t *self = SL_OWNER_OF(entry, errand_t);
    const sl_plan_range_t range = {self->station->name, self->after,
                                   SL_MIN(self->limit, MAX_PLANS_IN_A_REPLY), SL_MAX_MESSAGE};
    self->plan_count = sl_records_read_plans(store, &range, &self->plans);
    self->counts = sl_records_station_counts(store, self->station->name);
}

static void send_plans(sl_entry_t *entry, const char *fault)
{
    errand_t *self = SL_OWNER_OF(entry, errand_t);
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

int sl_serve_fetch(sl_line_t *line, const sl_peer_t *sender, const sl_node_t *message, sl_request_t *request)
{
    static const sl_entry_kind_t kind = {.apply = read_plans, .finish = send_plans, .only_reads = true};
    static const sl_field_t fields[] = {
        STATION_FIELD,
        {SL_FIELD("after", sl_read_int64, errand_t, after), .max = SL_MAX_WHOLE},
        {SL_FIELD("limit", sl_read_int64, errand_t, limit), .max = SL_MAX_WHOLE},
        {SL_FIELD("observe", sl_read_bool, errand_t, observe)},
        {0},
    };
    errand_t draft = {.limit = DEFAULT_FETCH_LIMIT};
    int error = sl_read_known(message, fields, &draft);
    if (error)
        return error;
    const bool is_the_saw = sl_peer_acts_as(sender, SL_SAW, draft.station_name);
    draft.observe |= !is_the_saw;
    if (!is_the_saw && !sl_peer_acts_as(sender, SL_OBSERVER, NULL))
        return sl_peer_forbid(sender, "fetch for that station", message->refusal);
    error = sl_request_weigh(request, SL_MAX_MESSAGE, message->refusal);
    return error ? error : dispatch(line, &draft, &kind, request, message->refusal);
}

/* ack */

static void store_result(sl_entry_t *entry, sl_store_t *store)
{
    errand_t *self = SL_OWNER_OF(entry, errand_t);
    const char *station = self->station->name;
    self->outcome = sl_records_acknowledge(store, station, self->seq, self->result);
    sl_records_end_reservation(store, station, self->seq, self->result == SL_RESULT_CUT, &self->progress);
    if (self->outcome == SL_ACK_IS_NEW)
        sl_records_count_in_a_row(store, station, self->result);
    if (self->outcome == SL_ACK_IS_NEW && self->result == SL_RESULT_REJECTED)
        self->rejected = sl_records_name_plan(store, station, self->seq);
    self->counts = sl_records_station_counts(store, station);
}

static int judge(const errand_t *self, const char *fault, sl_refusal_t *refusal)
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
    errand_t *self = SL_OWNER_OF(entry, errand_t);
    sl_refusal_t refusal = {0};
    if (judge(self, fault, &refusal) < 0) {
        sl_request_refuse(&self->request, &refusal);
    } else {
        if (self->rejected.seq && sl_log_has_room())
            sl_log(LOG_WARNING, self->rejected.id, self->station->name,
                   "%s rejected plan %" PRId64 ", for the board %s; `sawline replan` plans it again",
                   self->station->name, self->seq, self->rejected.id);
        self->line->counters[SL_COUNT_REJECTED] += self->rejected.seq > 0;
        sl_station_update(self->station, &self->counts);
        sl_orders_take_progress(&self->line->orders,
                                &self->progress); /* its balances exist, so it needs no memory */
        sl_writer_t reply = sl_reply_start();
        sl_request_answer(&self->request, &reply);
    }
    free(self->progress.items);
    free(self);
}

int sl_serve_ack(sl_line_t *line, const sl_peer_t *sender, const sl_node_t *message, sl_request_t *request)
{
    static const sl_entry_kind_t kind = {.apply = store_result, .finish = confirm};
    static const sl_field_t fields[] = {
        STATION_FIELD,
        {SL_FIELD("seq", sl_read_int64, errand_t, seq), .required = true, .min = 1, .max = SL_MAX_WHOLE},
        {SL_FIELD("result", sl_read_choice, errand_t, result), .required = true, .choices = sl_result_names},
        {0},
    };
    errand_t draft = {0};
    const int error = sl_read_known(message, fields, &draft);
    if (error)
        return error;
    if (!sl_peer_acts_as(sender, SL_SAW, draft.station_name))
        return sl_peer_forbid(sender, "acknowledge for that station", message->refusal);
    return dispatch(line, &draft, &kind, request, message->refusal);
}
