/* `remake`: has pieces of an order made again, such as those that were spoilt after the saw; or takes that
 * back. */
#include "daemon/base/log.h"
#include "daemon/ops/order_request.h"

#define MAX_COUNT 100000

/* Amounts have to stay small enough to be added. */
#define MAX_REMADE (INT64_MAX / 4)

typedef struct {
    const char *cutlist;
    const char *piece;
    int64_t count;
    const char *request_id; /* or NULL */
    int64_t version;
} arguments_t;

static const arguments_t defaults = {.count = 1, .version = SL_ANY_VERSION};
static const sl_field_t fields[] = {
    {SL_FIELD("cutlist", sl_read_text, arguments_t, cutlist), .required = true, .max = SL_MAX_NAME},
    {SL_FIELD("piece", sl_read_id, arguments_t, piece), .required = true, .max = SL_MAX_NAME},
    {SL_FIELD("count", sl_read_int64, arguments_t, count), .min = -MAX_COUNT, .max = MAX_COUNT},
    {SL_FIELD("request_id", sl_read_id, arguments_t, request_id), .min = 1, .max = SL_MAX_ID},
    SL_VERSION_FIELD(arguments_t),
    {0},
};

static void store_remake(sl_order_request_t *self, sl_store_t *store)
{
    const sl_remake_t remake = {self->order->name, self->row, &self->rows->items[self->place], self->number,
                                *self->request_id ? self->request_id : NULL};
    const sl_remake_outcome_t outcome = sl_records_judge_remake(store, &remake);
    self->is_repeat = outcome == SL_REMAKE_IS_RETRY;
    if (outcome == SL_REMAKE_CLASHES)
        sl_refusal_set(&self->refusal, SL_DUPLICATE_ID, "request_id",
                       "belongs to an earlier remake of something else");
    else if (outcome == SL_REMAKE_IS_NEW && -self->number > sl_records_unplanned_remakes(store, &remake))
        sl_refusal_set(&self->refusal, SL_INVALID_JOB, "count",
                       "takes back more remakes than are still to be planned");
    else if (outcome == SL_REMAKE_IS_NEW && sl_order_request_may_change(self, store, "given a remake", false))
        sl_records_remake(store, &remake, &self->progress);
}

static void confirm(sl_order_request_t *self, sl_writer_t *reply)
{
    if (!self->is_repeat && sl_log_has_room())
        SL_LOG_INFO("the order %s gets %" PRId64 " of %s again", self->order->name, self->number,
                    self->rows->items[self->place].piece.id);
    sl_write_member(reply, "duplicate");
    sl_write_bool(reply, self->is_repeat);
}

static int find_row(const sl_order_t *order, const char *id, size_t *place, sl_refusal_t *refusal)
{
    for (*place = 0; *place < order->rows->count && strcmp(order->rows->items[*place].piece.id, id) != 0;)
        ++*place;
    if (*place == order->rows->count)
        return SL_REFUSE(refusal, SL_INVALID_JOB, "piece", "\"%s\" is not a piece of %s", id, order->name);
    const sl_order_row_t *row = &order->rows->items[*place];
    if (row->ordered == SL_NO_LIMIT)
        return SL_REFUSE(refusal, SL_INVALID_JOB, "piece", "\"%s\" has no quantity, so it is always made",
                         id);
    if (order->progress[*place].remade > MAX_REMADE)
        return SL_REFUSE(refusal, SL_TOO_LARGE, "piece", "\"%s\" has been remade too often", id);
    if (sl_progress_stored(&order->progress[*place]) - sl_order_wanted(order, *place) >=
        sl_amount_of_largest(&row->piece))
        return SL_REFUSE(refusal, SL_INVALID_JOB, "piece",
                         "\"%s\" was planned more often than the list now asks; raise its quantity first",
                         id);
    return 0;
}

static int serve(sl_call_t *call, const void *arguments)
{
    const arguments_t *given = arguments;
    sl_order_request_t draft = {store_remake, confirm, .version = given->version, .number = given->count};
    if (given->count == 0)
        return SL_REFUSE(call->refusal, SL_INVALID_JOB, "count", "must not be 0");
    int error = sl_orders_require(call->context->orders, given->cutlist, &draft.order, call->refusal);
    if (error || (error = find_row(&draft.order->order, given->piece, &draft.place, call->refusal)))
        return error;
    draft.row = draft.order->order.progress[draft.place].row;
    snprintf(draft.request_id, sizeof draft.request_id, "%s", given->request_id ? given->request_id : "");
    return sl_order_request_submit(call, &draft);
}

const sl_handler_t sl_remake_handler = {SL_ARGUMENTS(fields, defaults), .serve = serve};
