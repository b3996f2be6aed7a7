#include "daemon/orders/selection.h"

sl_selection_t sl_selection_of_setting(const sl_orders_t *orders, const char *setting)
{
    return (sl_selection_t){setting, setting && !sl_orders_find(orders, setting) ? ',' : '\0'};
}

bool sl_selection_take(sl_selection_t *self, char name[SL_MAX_NAME + 1])
{
    if (!self->names || !*self->names)
        return false;
    const char *start = self->names, *end = start + strcspn(start, (char[]){self->separator, '\0'});
    self->names = end + (*end != '\0');
    while (self->separator == ',' && *start == ' ')
        start++;
    while (self->separator == ',' && end > start && end[-1] == ' ')
        end--;
    snprintf(name, SL_MAX_NAME + 1, "%.*s", (int)(end - start), start);
    return true;
}

static bool includes(sl_selection_t self, const char *wanted)
{
    for (char name[SL_MAX_NAME + 1]; sl_selection_take(&self, name);)
        if (strcmp(name, wanted) == 0)
            return true;
    return !self.names;
}

sl_choice_t sl_orders_choose(const sl_orders_t *self, sl_selection_t selection)
{
    sl_choice_t choice = {.orders = self->chosen.items};
    for (size_t i = 0; i < self->count; i++)
        if (self->items[i]->is_active && includes(selection, self->items[i]->name))
            self->chosen.items[choice.count++] = &self->items[i]->order;
    return choice;
}

/* The first list that was meant explains itself. */
int sl_selection_refuse(sl_selection_t self, const sl_orders_t *orders, sl_refusal_t *refusal)
{
    char name[SL_MAX_NAME + 1];
    sl_line_order_t *order;
    if (sl_selection_take(&self, name))
        return sl_orders_require(orders, name, &order, refusal);
    for (size_t i = 0; i < orders->count; i++)
        if (orders->items[i]->has_file)
            return sl_orders_require(orders, orders->items[i]->name, &order, refusal);
    return SL_REFUSE(refusal, SL_INVALID_JOB, "pieces", "is required, since no cut list is set");
}
