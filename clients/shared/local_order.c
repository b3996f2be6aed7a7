#include "clients/shared/local_order.h"

static sl_bytes_t name_in(const char *path)
{
    const char *slash = strrchr(path, '/');
    const char *name = slash ? slash + 1 : path;
    const char *dot = strrchr(name, '.');
    return (sl_bytes_t){name, dot ? (size_t)(dot - name) : strlen(name)};
}

int sl_local_order_open(sl_local_order_t *self, const char *path, const char *command)
{
    sl_refusal_t refusal = {0};
    int error = sl_cutlist_load(path, &self->list, &refusal);
    if (!error && !(self->taken = calloc(self->list->piece_count, sizeof *self->taken)))
        error = SL_REFUSE_NO_MEMORY(&refusal);
    if (error) {
        sl_say("%s: %s: %s%s%s", command, path, refusal.field, *refusal.field ? ": " : "", refusal.message);
        sl_local_order_close(self);
        return error;
    }
    self->name = name_in(path);
    for (size_t i = 0; i < self->list->remarks.count; i++) {
        char text[SL_MAX_REMARK];
        sl_remark_describe(&self->list->remarks.items[i], text);
        if (self->list->remarks.items[i].is_warning)
            sl_say("%s: %s: warning: %s", command, path, text);
    }
    return 0;
}

void sl_local_order_close(sl_local_order_t *self)
{
    sl_cutlist_destroy(&self->list);
    free(self->taken);
    self->taken = NULL;
}

int sl_local_order_offer(sl_local_order_t *self, sl_order_policy_t policy, sl_ticket_t *ticket,
                         sl_refusal_t *refusal)
{
    self->is_on_offer = false;
    if (!self->list || ticket->job.piece_count > 0)
        return 0;
    if (ticket->cutlist && (strlen(ticket->cutlist) != self->name.size ||
                            memcmp(ticket->cutlist, self->name.data, self->name.size) != 0))
        return 0;
    self->is_on_offer = true;
    return sl_offer_make(self->list, self->taken, policy, ticket, refusal);
}

void sl_local_order_take(sl_local_order_t *self, const sl_plan_t *plan)
{
    for (size_t i = 0; self->is_on_offer && i < plan->placement_count; i++) {
        const sl_placement_t *placement = &plan->placements[i];
        self->taken[placement->piece] += sl_amount_placed(&self->list->pieces[placement->piece], placement);
    }
}
