#include "daemon/steps/intake.h"

#include "daemon/base/log.h"
#include "daemon/journal/records/job_records.h"
#include "proto/codec/message.h"
#include "proto/codec/token.h"
#include "proto/job/answer.h"

typedef struct {
    sl_entry_t entry;
    const sl_intake_t *intake;
    sl_request_t request;    /* has no envelope if no reply is owed */
    const sl_node_t *submit; /* that brought the job, or NULL; valid until the job is decoded */
    sl_refusal_t refusal;    /* holds the id in any case */
    sl_digest_t digest;
    sl_task_t *task; /* NULL if the job is to be refused, unless it proves to be a retry */
    sl_writer_t body, saw;
    sl_writer_t cutlists;   /* as in sl_job_record_t */
    sl_job_state_t earlier; /* that has its id */
    sl_replan_t replan;     /* all zero unless the board is planned again */
} admission_t;

static void refuse(const sl_intake_t *intake, sl_request_t *request, const sl_refusal_t *refusal)
{
    intake->counters->of[SL_COUNT_REFUSED]++;
    sl_refusal_rate_add(&intake->counters->refusal_rate, refusal, sl_now());
    if (sl_log_has_room())
        sl_log(LOG_WARNING, refusal->id, NULL, "refused %s (%s): %s%s%s",
               *refusal->id ? refusal->id : "a job", sl_code_name(refusal->code), refusal->field,
               *refusal->field ? " " : "", refusal->message);
    sl_writer_t message = {0};
    sl_write_refusal(&message, refusal);
    sl_ports_publish(intake->ports, SL_REJECT_TOPIC, &message);
    if (request && request->envelope)
        sl_request_refuse(request, refusal);
}

void sl_intake_acknowledge(sl_request_t *request, const char *id, bool is_duplicate, const char *warning)
{
    sl_writer_t reply = sl_reply_start();
    sl_write_member(&reply, "id");
    sl_write_text(&reply, id);
    sl_write_member(&reply, "duplicate");
    sl_write_bool(&reply, is_duplicate);
    if (warning) {
        sl_write_member(&reply, "warning");
        sl_write_text(&reply, warning);
    }
    sl_request_answer(request, &reply);
}

/* The job of a board that is planned again counts as new, unless another request has replaced it meanwhile.
 */
static bool is_new(const admission_t *self)
{
    return !self->earlier.number || self->earlier.number == self->replan.rejected.number;
}

static void discard(admission_t *self)
{
    sl_in_progress_remove(self->intake->jobs, &self->task);
    sl_writer_reset(&self->body);
    sl_writer_reset(&self->saw);
    sl_writer_reset(&self->cutlists);
    free(self);
}

static sl_job_record_t record_of(const admission_t *self)
{
    const sl_task_t *task = self->task;
    const bool has_one_list = !task->claim.has_several && task->claim.orders.count > 0;
    return (sl_job_record_t){.id = self->refusal.id,
                             .digest = self->digest,
                             .station = task->station->name,
                             .cutlist = has_one_list ? task->claim.orders.items[0].order->name : NULL,
                             .cutlists = self->cutlists.buffer.data,
                             .max_open = task->claim.max_open,
                             .material = task->ticket->stock.material,
                             .thickness = task->ticket->stock.thickness,
                             .saw = sl_writer_bytes(&self->saw),
                             .body = sl_writer_bytes(&self->body),
                             .replaces = self->earlier.number};
}

/* A retry finds its job even in the same transaction, and then shares its fate. */
static void store_job(sl_entry_t *entry, sl_store_t *store)
{
    admission_t *self = SL_OWNER_OF(entry, admission_t);
    self->earlier = sl_records_find_job(store, self->refusal.id);
    if (is_new(self) && self->task) {
        const sl_job_record_t record = record_of(self);
        self->task->number = sl_records_add_job(store, &record);
    }
}

static int judge(admission_t *self, const char *fault)
{
    if (fault)
        return SL_REFUSE(&self->refusal, SL_STORAGE, "", "the journal cannot be written: %s", fault);
    if (is_new(self))
        return self->task ? 0 : -EINVAL;
    if (memcmp(&self->digest, &self->earlier.digest, sizeof self->digest) != 0)
        return SL_REFUSE(&self->refusal, SL_DUPLICATE_ID, "id",
                         "belongs to an earlier job with other content");
    return 0;
}

/* A sender retries within seconds. Once the saw has answered, this is more likely a new board that looks like
 * an old one, or a rejected board that was scanned again. Returns a warning for the sender, or NULL. */
static const char *note_retry(admission_t *self)
{
    const sl_job_state_t *earlier = &self->earlier;
    const char *id = self->refusal.id;
    self->intake->counters->of[SL_COUNT_DUPLICATES]++;
    if (earlier->result == SL_RESULT_NONE)
        return NULL;
    const bool is_cut = earlier->result == SL_RESULT_CUT;
    self->intake->counters->of[SL_COUNT_ALREADY_CUT] += is_cut;
    sl_refusal_set(&self->refusal, SL_DUPLICATE_ID, "",
                   "the job repeats plan %" PRId64 " of %s, which was already %s, and gets no new plan; %s",
                   earlier->seq, earlier->station, sl_result_names[earlier->result],
                   is_cut ? "has the scanner's counter restarted?" : "`sawline replan` gives it one");
    sl_refusal_rate_add(&self->intake->counters->refusal_rate, &self->refusal, sl_now());
    if (sl_log_has_room())
        sl_log(LOG_WARNING, id, earlier->station, "%s: %s", id, self->refusal.message);
    return self->refusal.message;
}

static void accept_job(admission_t *self)
{
    const sl_ticket_t *ticket = self->task->ticket;
    for (size_t i = 0; i < ticket->warning_count && sl_log_has_room(); i++)
        sl_log(LOG_WARNING, ticket->id, self->task->station->name, "%s: %s", ticket->id, ticket->warnings[i]);
    if (self->replan.rejected.number && sl_log_has_room())
        sl_log(LOG_INFO, ticket->id, self->task->station->name, "%s is planned again, for %s", ticket->id,
               self->task->station->name);
    sl_refusal_rate_add(&self->intake->counters->refusal_rate, NULL, sl_now());
    sl_in_progress_queue(self->intake->jobs, &self->task);
}

static void finish_admission(sl_entry_t *entry, const char *fault)
{
    admission_t *self = SL_OWNER_OF(entry, admission_t);
    if (judge(self, fault) < 0) {
        refuse(self->intake, &self->request, &self->refusal);
    } else {
        const char *warning = is_new(self) ? NULL : note_retry(self);
        if (is_new(self))
            accept_job(self);
        if (self->request.envelope)
            sl_intake_acknowledge(&self->request, self->refusal.id, !is_new(self), warning);
    }
    discard(self);
}

static void name_orders(admission_t *self, const sl_claim_t *claim)
{
    for (size_t i = 0; i < claim->orders.count; i++) {
        const char *name = claim->orders.items[i].order->name;
        sl_write_raw(&self->cutlists, name, strlen(name));
        sl_write_raw(&self->cutlists, "/", 1);
    }
    sl_write_raw(&self->cutlists, "", 1);
}

static int make_task(admission_t *self, sl_ticket_t **ticket, sl_bytes_t job, int64_t arrival, int source)
{
    sl_station_t *station;
    sl_claim_t claim = {0};
    int error = sl_route_job(self->intake->routing, *ticket, self->replan.rejected.station, &station, &claim,
                             &self->refusal);
    if (!error && !(error = sl_in_progress_require_room(self->intake->jobs, source, &self->refusal))) {
        sl_write_raw(&self->body, job.data, job.size);
        sl_write_saw(&self->saw, &(*ticket)->job.saw);
        if (claim.has_several)
            name_orders(self, &claim);
        if (!self->body.failed && !self->saw.failed && !self->cutlists.failed)
            self->task =
                sl_in_progress_add(self->intake->jobs, ticket, &claim, station, arrival, source, job.size);
    }
    sl_claim_free(&claim);
    return error || self->task ? error : SL_REFUSE_NO_MEMORY(&self->refusal);
}

/* The board stays of the material and thickness that its first saw gave it, whatever a saw assumes now. */
static int apply_replan(const sl_replan_t *replan, sl_ticket_t *ticket, sl_refusal_t *refusal)
{
    sl_node_t board;
    sl_stock_t stock = {0};
    int error = sl_message_open(replan->board, refusal, &board);
    if (error)
        return error;
    error = sl_read_known(&board, sl_stock_fields, &stock);
    if (!error && sl_stock_complete(&ticket->stock, &stock, ticket->zone) < 0)
        error = SL_REFUSE_NO_MEMORY(refusal);
    sl_message_close(&board);
    if (replan->station)
        ticket->station = replan->station;
    return error;
}

/* A sender that waits for a reply must hear that a retry is one, even when a new job would be refused. */
static int prepare(admission_t *self, sl_bytes_t job, int64_t arrival, int source)
{
    sl_ticket_t *ticket = NULL;
    int error = sl_ticket_decode(job, &self->intake->config->current->search, &ticket, &self->refusal);
    if (error)
        return error;
    ticket->unit = self->intake->config->startup->unit;
    if (self->submit)
        sl_ticket_review_request(ticket, self->submit);
    const bool is_replan = self->replan.rejected.number;
    error = is_replan ? apply_replan(&self->replan, ticket, &self->refusal) : 0;
    if (!error)
        error = make_task(self, &ticket, job, arrival, source);
    sl_ticket_destroy(&ticket);
    if (is_replan) { /* so that the scanner's retry is still known as one */
        self->digest = self->replan.rejected.digest;
        return error;
    }
    return error && !self->request.envelope ? error : sl_digest_job(job, &self->digest, &self->refusal);
}

static void admit(admission_t *draft, sl_bytes_t job, int64_t arrival, int source)
{
    static const sl_entry_kind_t kind = {.apply = store_job, .finish = finish_admission};
    const sl_intake_t *intake = draft->intake;
    admission_t *self = malloc(sizeof *self);
    if (!self) {
        refuse(intake, &draft->request, &(sl_refusal_t){.code = SL_BUSY, .message = "out of memory"});
        return;
    }
    *self = *draft;
    if (prepare(self, job, arrival, source) == 0) {
        sl_journal_submit(intake->journal, &self->entry, &kind);
    } else {
        refuse(intake, &self->request, &self->refusal);
        discard(self);
    }
}

/* Reads the id alone, since a flood has to be turned away faster than it comes. */
static void refuse_unread(const sl_intake_t *intake, zmsg_t *message, sl_refusal_t *refusal)
{
    const sl_node_t node = {.value = sl_token_member(sl_payload(message), "id"),
                            .zone = msgpack_zone_new(SL_MAX_ID + 1),
                            .refusal = &(sl_refusal_t){0}};
    const char *id;
    if (node.zone && sl_read_id(&node, &(sl_field_t){.max = SL_MAX_ID}, &id) == 0 &&
        sl_utf8_prefix(id, strlen(id)) == strlen(id))
        snprintf(refusal->id, sizeof refusal->id, "%s", id);
    msgpack_zone_free(node.zone);
    refuse(intake, NULL, refusal);
}

static int screen(const sl_intake_t *intake, const sl_inbound_t *inbound, sl_refusal_t *refusal)
{
    const sl_peer_t *sender = sl_auth_identify(&intake->ports->auth, inbound->message);
    if (!inbound->is_from_chosen_scanner && !sl_peer_acts_as(sender, SL_SCANNER, NULL))
        return sl_peer_forbid(sender, "submit", refusal);
    if (zmsg_size(inbound->message) > 2)
        return SL_REFUSE(refusal, SL_MALFORMED, "", "a job is one frame, with at most a topic before it");
    return sl_in_progress_require_room(intake->jobs, sl_source_of(inbound->message), refusal);
}

void sl_intake_message(const sl_intake_t *intake, const sl_inbound_t *inbound)
{
    intake->counters->of[SL_COUNT_RECEIVED]++;
    sl_refusal_t refusal = {0};
    if (screen(intake, inbound, &refusal) < 0)
        refuse_unread(intake, inbound->message, &refusal);
    else
        admit(&(admission_t){.intake = intake}, sl_payload(inbound->message), inbound->arrival,
              sl_source_of(inbound->message));
}

void sl_intake_shed(const sl_intake_t *intake, zmsg_t *message)
{
    intake->counters->of[SL_COUNT_RECEIVED]++;
    refuse_unread(intake, message,
                  &(sl_refusal_t){.code = SL_BUSY, .message = "jobs come faster than they can be read"});
}

void sl_intake_request(const sl_intake_t *intake, const sl_node_t *submit, sl_bytes_t job, int64_t arrival,
                       sl_request_t request)
{
    intake->counters->of[SL_COUNT_RECEIVED]++;
    admit(&(admission_t){.intake = intake, .request = request, .submit = submit}, job, arrival,
          request.source);
}

void sl_intake_replan(const sl_intake_t *intake, sl_bytes_t job, const sl_replan_t *replan,
                      sl_request_t request)
{
    intake->counters->of[SL_COUNT_RECEIVED]++;
    admit(&(admission_t){.intake = intake, .request = request, .replan = *replan}, job, sl_now(),
          request.source);
}
