/* `ack`: a saw says that it has cut or rejected a plan, which ends the plan's reservation. */
#include "daemon/base/log.h"
#include "daemon/journal/records/spoilt_records.h"
#include "daemon/ops/op.h"

enum { MAX_REASON = 200 };

typedef struct {
    int64_t *items;
    size_t count;
} places_t;

typedef struct {
    const char *station;
    int64_t seq;
    int result;
    char reason[MAX_REASON + 1];
    bool board_at_fault;
    places_t spoilt; /* in the plan's placements */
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

static int read_places(const sl_node_t *node, const sl_field_t *field, void *out)
{
    places_t *places = out;
    void *room = NULL;
    int error = sl_read_array(node, field, sizeof *places->items, &room, &places->count);
    places->items = room;
    for (size_t i = 0; !error && i < places->count; i++) {
        const sl_node_t place = sl_node_element(node, i);
        error = sl_read_int64(&place, field, &places->items[i]);
    }
    return error;
}

static const arguments_t defaults = {0};
static const sl_field_t fields[] = {
    {SL_FIELD("station", sl_read_text, arguments_t, station), .required = true, .max = 256},
    {SL_FIELD("seq", sl_read_int64, arguments_t, seq), .required = true, .min = 1, .max = SL_MAX_WHOLE},
    {SL_FIELD("result", sl_read_choice, arguments_t, result), .required = true, .choices = sl_result_names},
    {SL_FIELD("reason", read_reason, arguments_t, reason)},
    {SL_FIELD("board_at_fault", sl_read_bool, arguments_t, board_at_fault)},
    {SL_FIELD("spoilt", read_places, arguments_t, spoilt), .max = SL_MAX_CAPACITY},
    {0},
};

typedef struct {
    sl_entry_t entry;
    sl_request_t request;
    const sl_op_context_t *context;
    sl_station_t *station;
    arguments_t given; /* without its station */

    /* What the journal found. */
    sl_refusal_t refusal; /* has a message if the ack is refused */
    sl_station_counts_t counts;
    sl_plan_name_t named; /* if there is something to log of it */
    sl_spoilt_counts_t spoilt;
    sl_progress_list_t progress;

    int64_t places[];
} ack_t;

static int check_spoilt(ack_t *self, const sl_stored_plan_t *stored)
{
    if (!stored->job)
        return SL_REFUSE(&self->refusal, SL_INVALID_JOB, "spoilt",
                         "needs a plan that the journal holds; leave it out, and ask for a remake");
    for (size_t i = 0; i < self->given.spoilt.count; i++)
        if (self->places[i] >= (int64_t)stored->plan.pieces.count)
            return SL_REFUSE(&self->refusal, SL_INVALID_JOB, "spoilt",
                             "has %" PRId64 ", but the plan has %zu placements, which count from 0",
                             self->places[i], stored->plan.pieces.count);
    return 0;
}

static int acknowledge(ack_t *self, sl_store_t *store)
{
    const arguments_t *given = &self->given;
    const char *station = self->station->name;
    const bool is_cut = given->result == SL_RESULT_CUT;
    const bool was_skipped = given->seq < sl_records_station_counts(store, station).last_acknowledged;
    const sl_ack_outcome_t outcome = sl_records_acknowledge(store, station, given->seq, given->result);
    if (outcome == SL_ACK_IS_AHEAD)
        return SL_REFUSE(&self->refusal, SL_INVALID_JOB, "seq", "is beyond the station's last plan");
    if (outcome == SL_ACK_CONTRADICTS)
        return SL_REFUSE(&self->refusal, SL_INVALID_JOB, "result", "was given as %s before, and that stands",
                         sl_result_names[!given->result]);
    sl_records_end_reservation(store, station, given->seq, is_cut, &self->progress);
    /* A board that the saw has gone past, or that is itself at fault, says nothing against the saw. */
    if (outcome == SL_ACK_IS_NEW && (is_cut || !(was_skipped || given->board_at_fault)))
        sl_records_count_in_a_row(store, station, given->result);
    if (is_cut ? given->spoilt.count > 0 : outcome == SL_ACK_IS_NEW)
        self->named = sl_records_name_plan(store, station, given->seq);
    return 0;
}

static void store_result(sl_entry_t *entry, sl_store_t *store)
{
    ack_t *self = SL_OWNER_OF(entry, ack_t);
    const size_t spoilt = self->given.spoilt.count;
    sl_stored_plan_t stored = {0};
    if (spoilt > 0)
        sl_stored_plan_open(&stored, store, self->station->name, self->given.seq);
    if ((spoilt == 0 || check_spoilt(self, &stored) == 0) && acknowledge(self, store) == 0)
        for (size_t i = 0; i < spoilt; i++)
            sl_records_spoil(store, &stored, self->places[i], &self->spoilt, &self->progress);
    sl_stored_plan_close(&stored);
    self->counts = sl_records_station_counts(store, self->station->name);
}

static void confirm(ack_t *self)
{
    const char *station = self->station->name, *id = self->named.id, *reason = self->given.reason;
    const bool is_rejection = self->given.result == SL_RESULT_REJECTED && self->named.seq > 0;
    if (is_rejection && sl_log_has_room())
        sl_log(LOG_WARNING, id, station,
               "%s rejected plan %" PRId64 ", for the board %s; `sawline replan` plans it again%s%s", station,
               self->given.seq, id, *reason ? ". The reason: " : "", reason);
    if (self->spoilt.are_new > 0 && sl_log_has_room())
        sl_log(LOG_INFO, id, station,
               "%s spoilt %" PRId64 " of the pieces of plan %" PRId64 ", for the board %s%s%s", station,
               self->spoilt.are_new, self->given.seq, id, *reason ? ". The reason: " : "", reason);
    self->context->counters->of[SL_COUNT_REJECTED] += is_rejection;
    self->context->counters->of[SL_COUNT_SPOILT] += self->spoilt.are_new;
    sl_station_update(self->station, &self->counts);
    sl_orders_set_progress(self->context->orders, &self->progress);
    sl_writer_t reply = sl_reply_start();
    if (self->given.spoilt.count > 0) {
        sl_write_member(&reply, "made_again");
        sl_write_int(&reply, self->spoilt.made_again);
    }
    sl_request_answer(&self->request, &reply);
}

static void finish(sl_entry_t *entry, const char *fault)
{
    ack_t *self = SL_OWNER_OF(entry, ack_t);
    if (fault)
        sl_request_confirm_write(&self->request, fault);
    else if (*self->refusal.message)
        sl_request_refuse(&self->request, &self->refusal);
    else
        confirm(self);
    free(self->progress.items);
    free(self);
}

static int serve(sl_call_t *call, const void *arguments)
{
    static const sl_entry_kind_t kind = {.apply = store_result, .finish = finish};
    const arguments_t *given = arguments;
    const size_t size = sizeof(ack_t) + given->spoilt.count * sizeof(int64_t);
    sl_station_t *station = sl_stations_find(call->context->stations, given->station);
    if (!station)
        return sl_stations_refuse_name(given->station, call->refusal);
    if (given->spoilt.count > 0 && given->result != SL_RESULT_CUT)
        return SL_REFUSE(call->refusal, SL_INVALID_JOB, "spoilt",
                         "needs a result of cut, since a rejection returns all the pieces");
    if (given->spoilt.count > 0 && sl_request_weigh(&call->request, size, call->refusal) < 0)
        return -EINVAL;
    ack_t *self = malloc(size);
    if (!self)
        return SL_REFUSE_NO_MEMORY(call->refusal);
    *self = (ack_t){.request = call->request, .context = call->context, .station = station, .given = *given};
    self->given.station = NULL;
    self->given.spoilt.items = self->places;
    for (size_t i = 0; i < given->spoilt.count; i++)
        self->places[i] = given->spoilt.items[i];
    station->last_contact = sl_now();
    sl_journal_submit(call->context->journal, &self->entry, &kind);
    return 0;
}

const sl_handler_t sl_ack_handler = {SL_ARGUMENTS(fields, defaults), .serve = serve};
