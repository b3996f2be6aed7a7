#include "daemon/orders/choice.h"

#include "proto/order/stock_survey.h"

sl_choice_t sl_choice_of_name(const sl_orders_t *orders, const char *name)
{
    return (sl_choice_t){.orders = orders, .names = name};
}

sl_choice_t sl_choice_of_setting(const sl_orders_t *orders, const char *setting, int max_open)
{
    sl_choice_t self = {orders, setting, setting && !sl_orders_find(orders, setting) ? ',' : '\0',
                        .max_open = max_open};
    const sl_order_t *order;
    STAILQ_FOREACH (order, &orders->all, link)
        self.has_files |= order->has_file;
    return self;
}

bool sl_choice_next_name(const sl_choice_t *self, const char **rest, char name[SL_MAX_NAME + 1])
{
    if (!*rest || !**rest)
        return false;
    const char *start = *rest, *end = start + strcspn(start, (char[]){self->separator, '\0'});
    *rest = end + (*end != '\0');
    while (self->separator == ',' && *start == ' ')
        start++;
    while (self->separator == ',' && end > start && end[-1] == ' ')
        end--;
    snprintf(name, SL_MAX_NAME + 1, "%.*s", (int)(end - start), start);
    return true;
}

static bool includes(const sl_choice_t *self, const sl_order_t *order)
{
    char name[SL_MAX_NAME + 1];
    for (const char *rest = self->names; sl_choice_next_name(self, &rest, name);)
        if (strcmp(name, order->name) == 0)
            return true;
    return !self->names && (order->has_file || !self->has_files);
}

sl_order_t *sl_choice_next(const sl_choice_t *self, const sl_order_t *previous)
{
    sl_order_t *order = previous ? STAILQ_NEXT(previous, link) : STAILQ_FIRST(&self->orders->all);
    while (order && !(order->is_active && includes(self, order)))
        order = STAILQ_NEXT(order, link);
    return order;
}

sl_order_t *sl_choice_only(const sl_choice_t *self)
{
    sl_order_t *first = sl_choice_next(self, NULL);
    return first && !sl_choice_next(self, first) ? first : NULL;
}

/* The first list that was meant explains itself. */
static int refuse_for_lack_of_orders(const sl_choice_t *self, sl_refusal_t *refusal)
{
    char name[SL_MAX_NAME + 1];
    sl_order_t *order;
    if (sl_choice_next_name(self, &(const char *){self->names}, name))
        return sl_orders_require(self->orders, name, &order, refusal);
    STAILQ_FOREACH (order, &self->orders->all, link)
        if (order->has_file)
            return sl_orders_require(self->orders, order->name, &order, refusal);
    return SL_REFUSE(refusal, SL_INVALID_JOB, "pieces", "is required, since no cut list is set");
}

int sl_choice_judge(const sl_choice_t *self, const sl_stock_t *board, sl_refusal_t *refusal)
{
    const sl_order_t *order = sl_choice_next(self, NULL);
    if (!order)
        return refuse_for_lack_of_orders(self, refusal);
    sl_stock_survey_t survey = {.board = board};
    for (; order; order = sl_choice_next(self, order))
        sl_stock_survey_add(&survey, order->list);
    return sl_stock_survey_judge(&survey, refusal);
}

bool sl_choice_wants_board(const sl_choice_t *self, const sl_stock_t *board)
{
    int open = 0;
    for (const sl_order_t *order = NULL; (order = sl_choice_next(self, order));) {
        if (sl_order_wants_board(order, board))
            return self->max_open == 0 || open < self->max_open;
        open += !sl_order_is_complete(order) && sl_order_wants_board(order, &self->usual);
    }
    return false;
}

static int join_those(const sl_choice_t *self, bool that_are_complete, const sl_stock_t *board,
                      sl_claim_t *claim)
{
    int error = 0;
    for (sl_order_t *order = NULL; !error && (order = sl_choice_next(self, order));)
        if (sl_order_is_complete(order) == that_are_complete &&
            (sl_order_wants_board(order, board) || sl_order_wants_board(order, &self->usual)))
            error = sl_claim_join(claim, order);
    return error;
}

/* An order that has only its pieces with no quantity left must not keep another from the saw. */
int sl_choice_start_claim(const sl_choice_t *self, const sl_stock_t *board, sl_claim_t *claim)
{
    sl_order_t *only = sl_choice_only(self);
    if (only)
        return sl_claim_join(claim, only);
    claim->has_several = true;
    claim->max_open = self->max_open;
    const int error = join_those(self, false, board, claim);
    return error ? error : join_those(self, true, board, claim);
}
