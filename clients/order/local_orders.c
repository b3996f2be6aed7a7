#include "clients/order/local_orders.h"

#include <unistd.h>

#include "clients/shared/cutlist_input.h"
#include "core/base/array.h"

const sl_option_t sl_stock_options[] = {
    {{.name = "material", .read = sl_read_material},
     .argument = "NAME",
     .help = "of the boards that give none"},
    {{SL_FIELD("thickness", sl_read_size, sl_stock_t, thickness)}, .argument = "X", .help = "likewise"},
    {.field = {0}},
};

static void name_after(const char *path, char name[SL_MAX_NAME + 1])
{
    const char *slash = strrchr(path, '/');
    const char *file = slash ? slash + 1 : path;
    const char *dot = strrchr(file, '.');
    snprintf(name, SL_MAX_NAME + 1, "%.*s", (int)(dot && dot > file ? (size_t)(dot - file) : strlen(file)),
             file);
    sl_utf8_mend(name); /* the name goes into plans */
}

static sl_order_t **find(const sl_local_orders_t *self, const char *name)
{
    for (size_t i = 0; i < self->count; i++)
        if (strcmp(self->items[i]->name, name) == 0)
            return &self->items[i];
    return NULL;
}

static int say_no_memory(const char *command)
{
    sl_say("%s: out of memory", command);
    return -ENOMEM;
}

static int add(sl_local_orders_t *self, const char *path, const sl_cutlist_settings_t *flags,
               const char *command)
{
    sl_local_order_t *local = calloc(1, sizeof *local);
    if (!local || !SL_APPEND(self, &local->order)) {
        free(local);
        return say_no_memory(command);
    }
    name_after(path, local->name);
    local->order.name = local->name;
    if (*find(self, local->name) != &local->order) {
        sl_say("%s: %s: another of the cut lists is called %s too", command, path, local->name);
        return -EINVAL;
    }
    int error = sl_cutlist_input_read(path, flags, command, &local->list, NULL);
    if (error)
        return error;
    sl_progress_t *untouched = sl_array_new(local->list->rows.count, sizeof *untouched);
    for (size_t i = 0; untouched && i < local->list->rows.count; i++)
        untouched[i].row = (int64_t)i;
    error = untouched ? sl_order_set_rows(&local->order, &local->list->rows, untouched) : -ENOMEM;
    free(untouched);
    return error ? say_no_memory(command) : 0;
}

int sl_local_orders_open(sl_local_orders_t *self, const char *paths, const sl_cutlist_settings_t *flags,
                         const char *command)
{
    const char *separators = access(paths, F_OK) == 0 ? "" : ",";
    for (const char *rest = paths;; rest++) {
        const size_t size = strcspn(rest, separators);
        char *path = strndup(rest, size);
        const int error = path ? add(self, path, flags, command) : say_no_memory(command);
        free(path);
        if (error || !*(rest += size))
            return error;
    }
}

void sl_local_orders_close(sl_local_orders_t *self)
{
    for (size_t i = 0; i < self->count; i++) {
        sl_order_free(self->items[i]);
        sl_cutlist_destroy(&((sl_local_order_t *)self->items[i])->list);
        free(self->items[i]);
    }
    free(self->items);
    *self = (sl_local_orders_t){0};
}

static void note_chances(sl_local_order_t *order, const sl_ticket_t *ticket)
{
    const sl_saw_t *saw = &ticket->job.saw;
    sl_length_t usable[2];
    for (sl_axis_t axis = SL_X; axis <= SL_Y; axis++)
        usable[axis] = ticket->job.board[axis] - saw->trim_low[axis] - saw->trim_high[axis];
    for (size_t i = 0; i < order->list->rows.count; i++) {
        const sl_order_row_t *row = &order->list->rows.items[i];
        const sl_chance_t chance = !sl_stock_matches(&row->stock, &ticket->stock) ? SL_NO_SUCH_STOCK
                                   : sl_piece_fits(&row->piece, usable)           ? SL_LARGE_ENOUGH
                                                                                  : SL_TOO_SMALL;
        order->chances[i] = SL_MAX(order->chances[i], chance);
    }
}

sl_choice_t sl_local_orders_choose(const sl_local_orders_t *self, const sl_ticket_t *ticket)
{
    sl_order_t **named = ticket->cutlist ? find(self, ticket->cutlist) : NULL;
    return (sl_choice_t){named ? named : self->items, .count = ticket->cutlist ? named != NULL : self->count};
}

int sl_local_orders_admit(sl_local_orders_t *self, sl_ticket_t *ticket, const sl_saw_rules_t *rules,
                          sl_claim_t *claim, sl_refusal_t *refusal)
{
    const sl_choice_t choice = sl_local_orders_choose(self, ticket);
    const bool joins = choice.count > 0 && ticket->job.piece_count == 0;
    ticket->is_from_cutlist |= joins;
    int error = sl_ticket_fit(ticket, rules, refusal);
    if (error || !joins || (error = sl_ticket_join_orders(ticket, &choice, claim, refusal)))
        return error;
    for (size_t i = 0; i < choice.count; i++)
        note_chances((sl_local_order_t *)choice.orders[i], ticket);
    return 0;
}
