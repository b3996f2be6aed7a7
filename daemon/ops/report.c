/* `report`: the sums of a span of time. */
#include "daemon/journal/sums/reply.h"
#include "daemon/journal/wall_clock.h"
#include "daemon/ops/op.h"

/* Plans wait while the journal's thread reads, so a report is read in turns of this length. */
#define TURN (SL_NS_PER_MS / 4)

/* About the size of a reply with the most rows. */
#define WEIGHT (4 * SL_MAX_MESSAGE)

#define YEAR_10000_MS 253402300800e3

enum { UNTIL_NOW = -1 };

/* For a client that asks for just the last 24 hours, by its own clock. */
enum { SLACK_S = 60 };

typedef struct {
    int64_t from_ms, to_ms;
    int by;
} arguments_t;

static const arguments_t defaults = {.to_ms = UNTIL_NOW, .by = SL_BY_HOUR};
static const sl_field_t fields[] = {
    {SL_FIELD("from_unix_ms", sl_read_int64, arguments_t, from_ms), .max = YEAR_10000_MS},
    {SL_FIELD("to_unix_ms", sl_read_int64, arguments_t, to_ms), .max = YEAR_10000_MS},
    {SL_FIELD("by", sl_read_choice, arguments_t, by), .choices = sl_grouping_names},
    {0},
};

typedef struct {
    sl_entry_t entry;
    sl_request_t request;
    const sl_op_context_t *context;
    sl_query_t query;
    bool has_more;
} report_t;

static void read_on(sl_entry_t *entry, sl_store_t *store)
{
    report_t *self = SL_OWNER_OF(entry, report_t);
    const int64_t deadline = sl_now() + TURN;
    do
        self->has_more = sl_query_advance(&self->query, store, deadline);
    while (self->has_more && sl_now() < deadline);
}

static int judge(const report_t *self, sl_refusal_t *refusal)
{
    if (self->has_more)
        return SL_REFUSE(refusal, SL_BUSY, "", "the daemon is stopping");
    if (self->query.has_too_many_rows)
        return SL_REFUSE(refusal, SL_TOO_LARGE, "by", "gives over %d rows; choose a shorter span%s",
                         SL_MAX_REPORT_ROWS, sl_is_by_time(self->query.by) ? ", or longer periods" : "");
    return 0;
}

static void end_turn(sl_entry_t *entry, const char *fault)
{
    report_t *self = SL_OWNER_OF(entry, report_t);
    if (!fault && self->has_more && !sl_in_progress_is_stopping(self->context->jobs)) {
        sl_journal_submit(self->context->journal, entry, entry->kind);
        return;
    }
    sl_refusal_t refusal = {0};
    if (fault) {
        sl_request_refuse_storage(&self->request, false, fault);
    } else if (judge(self, &refusal) < 0) {
        sl_request_refuse(&self->request, &refusal);
    } else {
        sl_writer_t reply = sl_reply_start();
        sl_write_member(&reply, "unit");
        sl_write_text(&reply, self->context->status->config->startup->unit);
        sl_query_write_reply(&self->query, &reply);
        sl_request_answer(&self->request, &reply);
    }
    sl_query_clear(&self->query);
    free(self);
}

/* Both ends move the same way, so that the reports of two shifts never count a board twice. */
static int64_t as_summed(int64_t second, int64_t first_kept)
{
    return second >= first_kept ? second : second - second % SL_QUARTER_HOUR_S;
}

static int choose_span(const arguments_t *given, sl_period_t *out, sl_refusal_t *refusal)
{
    const int64_t now = sl_unix_ms() / 1000, first_kept = now - SL_SECONDS_KEPT_S - SLACK_S;
    const int64_t start = given->from_ms / 1000;
    const int64_t end = given->to_ms == UNTIL_NOW ? SL_MAX(now + 1, start) : (given->to_ms + 999) / 1000;
    if (given->to_ms != UNTIL_NOW && given->to_ms < given->from_ms)
        return SL_REFUSE(refusal, SL_INVALID_JOB, "to_unix_ms", "is before from_unix_ms");
    if (given->by < SL_BY_HOUR && (start < first_kept || end > now + SL_SECONDS_KEPT_S))
        return SL_REFUSE(refusal, SL_INVALID_JOB, start < first_kept ? "from_unix_ms" : "to_unix_ms",
                         "must be within 24 hours of now for a report by %s", sl_grouping_names[given->by]);
    *out = (sl_period_t){as_summed(start, first_kept), as_summed(end, first_kept)};
    return 0;
}

static int serve(sl_call_t *call, const void *arguments)
{
    static const sl_entry_kind_t kind = {.apply = read_on, .finish = end_turn, .only_reads = true};
    const arguments_t *given = arguments;
    sl_query_t query = {.by = given->by};
    int error = choose_span(given, &query.span, call->refusal);
    if (!error)
        error = sl_request_weigh(&call->request, WEIGHT, call->refusal);
    if (error)
        return error;
    report_t *self = malloc(sizeof *self);
    if (!self)
        return SL_REFUSE_NO_MEMORY(call->refusal);
    *self = (report_t){.request = call->request, .context = call->context, .query = query};
    sl_journal_submit(call->context->journal, &self->entry, &kind);
    return 0;
}

const sl_handler_t sl_report_handler = {SL_ARGUMENTS(fields, defaults), .serve = serve};
