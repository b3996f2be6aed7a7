/* `find`: the latest boards whose ids contain a text, in any case. */
#include "daemon/ops/op.h"

/* Plans wait while the journal's thread reads, so the ids are read in turns of this length. */
#define TURN (SL_NS_PER_MS / 4)

enum { MOST_FOUND = 20 };

typedef struct {
    const char *text;
} arguments_t;

static const arguments_t defaults = {0};
static const sl_field_t fields[] = {
    {SL_FIELD("text", sl_read_id, arguments_t, text), .required = true, .min = 1, .max = SL_MAX_ID},
    {0},
};

typedef struct {
    int64_t job; /* or 0 for none */
    char id[SL_MAX_ID + 1];
} match_t;

typedef struct {
    sl_entry_t entry;
    sl_request_t request;
    const sl_op_context_t *context;
    char *text; /* with its case folded */

    int64_t deadline;
    char reached[SL_MAX_ID + 1];
    bool has_more;
    match_t latest[MOST_FOUND + 1]; /* from the newest; the last place is only room to push into */
    int64_t count;
} search_t;

static bool consider(void *context, const char *id, int64_t job)
{
    search_t *self = context;
    char *folded = sl_utf8_fold(id);
    if (folded && strstr(folded, self->text)) {
        size_t place = MOST_FOUND;
        for (; place > 0 && self->latest[place - 1].job < job; place--)
            self->latest[place] = self->latest[place - 1];
        self->latest[place].job = job;
        snprintf(self->latest[place].id, sizeof self->latest[place].id, "%s", id);
        self->count++;
    }
    free(folded);
    snprintf(self->reached, sizeof self->reached, "%s", id);
    return sl_now() < self->deadline;
}

static void read_on(sl_entry_t *entry, sl_store_t *store)
{
    search_t *self = SL_OWNER_OF(entry, search_t);
    char after[sizeof self->reached]; /* the query borrows it */
    memcpy(after, self->reached, sizeof after);
    self->deadline = sl_now() + TURN;
    self->has_more = sl_records_each_id(store, after, consider, self);
}

static void answer(search_t *self)
{
    const size_t count = (size_t)SL_MIN(self->count, MOST_FOUND);
    sl_writer_t reply = sl_reply_start();
    sl_write_member(&reply, "ids");
    sl_write_array(&reply, count);
    for (size_t i = 0; i < count; i++)
        sl_write_text(&reply, self->latest[i].id);
    sl_write_member(&reply, "count");
    sl_write_int(&reply, self->count);
    sl_request_answer(&self->request, &reply);
}

static void end_turn(sl_entry_t *entry, const char *fault)
{
    search_t *self = SL_OWNER_OF(entry, search_t);
    if (!fault && self->has_more && !sl_in_progress_is_stopping(self->context->jobs)) {
        sl_journal_submit(self->context->journal, entry, entry->kind);
        return;
    }
    if (fault)
        sl_request_refuse_storage(&self->request, false, fault);
    else if (self->has_more)
        sl_request_refuse(&self->request,
                          &(sl_refusal_t){.code = SL_BUSY, .message = "the daemon is stopping"});
    else
        answer(self);
    free(self->text);
    free(self);
}

static int serve(sl_call_t *call, const void *arguments)
{
    static const sl_entry_kind_t kind = {.apply = read_on, .finish = end_turn, .only_reads = true};
    const arguments_t *given = arguments;
    const int error = sl_request_weigh(&call->request, SL_MAX_MESSAGE, call->refusal);
    if (error)
        return error;
    search_t *self = malloc(sizeof *self);
    char *text = self ? sl_utf8_fold(given->text) : NULL;
    if (!text) {
        free(self);
        return SL_REFUSE_NO_MEMORY(call->refusal);
    }
    *self = (search_t){.request = call->request, .context = call->context, .text = text};
    sl_journal_submit(call->context->journal, &self->entry, &kind);
    return 0;
}

const sl_handler_t sl_find_handler = {SL_ARGUMENTS(fields, defaults), .serve = serve};
