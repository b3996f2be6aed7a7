/* `remake`: has pieces of an order made again, such as those that were spoilt after the saw. */
#include "daemon/base/log.h"
#include "daemon/ops/op.h"

#define MAX_COUNT 100000

/* Amounts have to stay small enough to be added. */
#define MAX_REMADE (INT64_MAX / 4)

typedef struct {
    const char *cutlist;
    const char *piece;
    int64_t count;
    const char *request_id; /* or NULL */
} arguments_t;

static const arguments_t defaults = {.count = 1};
static const sl_field_t fields[] = {
    {SL_FIELD("cutlist", sl_read_text, arguments_t, cutlist), .required = true, .max = SL_MAX_NAME},
    {SL_FIELD("piece", sl_read_id, arguments_t, piece), .required = true, .max = SL_MAX_NAME},
    {SL_FIELD("count", sl_read_int64, arguments_t, count), .min = 1, .max = MAX_COUNT},
    {SL_FIELD("request_id", sl_read_id, arguments_t, request_id), .min = 1, .max = SL_MAX_ID},
    {0},
};

typedef struct {
    sl_entry_t entry;
    sl_request_t request;
    sl_orders_t *orders;
    sl_order_t *order;
    sl_remake_t remake;
    char id[SL_MAX_NAME + 1], material[SL_MAX_NAME + 1], request_id[SL_MAX_ID + 1]; /* its texts */

    /* What the journal found. */
    sl_remake_outcome_t outcome;
    sl_progress_list_t progress;
} asking_t;

static void store_remake(sl_entry_t *entry, sl_store_t *store)
{
    asking_t *self = SL_OWNER_OF(entry, asking_t);
    self->outcome = sl_records_remake(store, &self->remake, &self->progress);
}

static void confirm(asking_t *self)
{
    /* The balance exists already, so this needs no memory. */
    sl_orders_take_progress(self->orders, &self->progress);
    if (self->outcome == SL_REMAKE_IS_NEW && sl_log_has_room())
        SL_LOG_INFO("the order %s gets %" PRId64 " of %s again", self->order->name, self->remake.count,
                    self->id);
    sl_writer_t reply = sl_reply_start();
    sl_write_member(&reply, "duplicate");
    sl_write_bool(&reply, self->outcome == SL_REMAKE_IS_RETRY);
    sl_request_answer(&self->request, &reply);
}

static void finish_remake(sl_entry_t *entry, const char *fault)
{
    static const sl_refusal_t clash = {SL_DUPLICATE_ID, .field = "request_id",
                                       .message = "belongs to an earlier remake of something else"};
    asking_t *self = SL_OWNER_OF(entry, asking_t);
    if (fault)
        sl_request_confirm_write(&self->request, fault);
    else if (self->outcome == SL_REMAKE_CLASHES)
        sl_request_refuse(&self->request, &clash);
    else
        confirm(self);
    self->order->users--;
    sl_progress_list_reset(&self->progress);
    free(self);
}

static int find_row(const sl_order_t *order, const char *id, size_t *row, sl_refusal_t *refusal)
{
    for (*row = 0; *row < order->list->piece_count && strcmp(order->list->pieces[*row].id, id) != 0;)
        ++*row;
    if (*row == order->list->piece_count)
        return SL_REFUSE(refusal, SL_INVALID_JOB, "piece", "\"%s\" is not a piece of %s", id, order->name);
    if (order->listed[*row]->ordered == SL_NO_LIMIT)
        return SL_REFUSE(refusal, SL_INVALID_JOB, "piece", "\"%s\" has no quantity, so it is always made",
                         id);
    if (order->listed[*row]->remade > MAX_REMADE)
        return SL_REFUSE(refusal, SL_TOO_LARGE, "piece", "\"%s\" has been remade too often", id);
    const sl_balance_t *balance = order->listed[*row];
    if (balance->reserved + balance->cut - sl_balance_wanted(balance) >=
        sl_amount_of_largest(&order->list->pieces[*row]))
        return SL_REFUSE(refusal, SL_INVALID_JOB, "piece",
                         "\"%s\" was planned more often than the list now asks; raise its quantity first",
                         id);
    return 0;
}

static const char *keep(const char *text, char *room, size_t size)
{
    snprintf(room, size, "%s", text ? text : "");
    return text ? room : NULL;
}

static int serve(sl_call_t *call, const void *arguments)
{
    static const sl_entry_kind_t kind = {.apply = store_remake, .finish = finish_remake};
    const arguments_t *given = arguments;
    sl_order_t *order;
    size_t row;
    int error = sl_orders_require(call->context->orders, given->cutlist, &order, call->refusal);
    if (error || (error = find_row(order, given->piece, &row, call->refusal)))
        return error;
    asking_t *self = malloc(sizeof *self);
    if (!self)
        return SL_REFUSE_NO_MEMORY(call->refusal);
    *self = (asking_t){.request = call->request, .orders = call->context->orders, .order = order};
    self->remake = (sl_remake_t){
        .cutlist = order->name,
        .piece = &order->listed[row]->piece,
        .id = keep(given->piece, self->id, sizeof self->id),
        .material = keep(order->list->stocks[row].material, self->material, sizeof self->material),
        .count = given->count,
        .amount = given->count * sl_amount_of_largest(&order->list->pieces[row]),
        .request_id = keep(given->request_id, self->request_id, sizeof self->request_id)};
    order->users++;
    sl_journal_submit(call->context->journal, &self->entry, &kind);
    return 0;
}

const sl_handler_t sl_remake_handler = {SL_ARGUMENTS(fields, defaults), .serve = serve};
